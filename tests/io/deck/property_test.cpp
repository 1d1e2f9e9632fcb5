#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <random>

#include "decks.hpp"

namespace ekeland::test {
namespace {

// A sublist if it has children, and a list if it has several values.
struct Entry {
  std::string key;
  std::vector<std::string> values;
  std::vector<Entry> children;
};

Entry value(std::string key, std::vector<std::string> values) {
  return {std::move(key), std::move(values), {}};
}
Entry sublist(std::string key, std::vector<Entry> children) {
  return {std::move(key), {}, std::move(children)};
}

// Writes the same entries in each syntax, with the liberties that people take.
class Writer {
 public:
  explicit Writer(int seed) : engine_(seed), indent_(one_of({" ", "  ", "    ", "\t"})) {}

  double positive() { return std::pow(10, std::uniform_real_distribution<>(-6, 6)(engine_)); }
  std::string one_of(std::vector<std::string> const& texts) {
    return texts[engine_() % texts.size()];
  }

  std::string yaml(std::vector<Entry> entries, std::string const& margin = "") {
    std::shuffle(entries.begin(), entries.end(), engine_);
    std::string text;
    for (Entry const& entry : entries) {
      text += margin + key(entry);
      bool const is_block = !entry.children.empty() && chance();
      text += is_block ? ":" : one_of({": ", ":", " :  ", ":\t"}) + flow(entry);
      text += one_of({"\n", "  \n", "\r\n", "\n\n", " # it's [x: 0,5\n"});
      if (is_block) text += yaml(entry.children, margin + indent_);
    }
    return text;
  }

  std::string xml(std::vector<Entry> const& entries) {
    std::string text;
    for (Entry const& entry : entries) {
      auto const name = key(entry);
      auto values = deck::joined(entry.values, ", ");
      if (entry.values.size() > 1) values = fmt::format("{{{}}}", values);
      text += entry.children.empty()
                  ? fmt::format("<Parameter name='{}' value=\"{}\"/>\n", name, values)
                  : fmt::format("<ParameterList name=\"{}\">{}</ParameterList>\n", name,
                                xml(entry.children));
    }
    return text;
  }

  void overrides(std::vector<Entry> const& entries, std::string const& path, Overrides& result) {
    for (Entry const& entry : entries) {
      auto const inner = deck::child_path(path, key(entry));
      if (!entry.children.empty() && chance()) {
        overrides(entry.children, inner, result);
      } else {
        result.push_back(inner + "=" + flow(entry));
      }
    }
  }

 private:
  bool chance() { return engine_() % 2 == 0; }

  std::string key(Entry const& entry) {
    auto text = entry.key;
    if (text.size() == 1) return text;  // a constant
    if (chance()) std::replace(text.begin(), text.end(), ' ', '_');
    for (char& c : text) c = static_cast<char>(chance() ? std::toupper(c) : std::tolower(c));
    return text;
  }

  std::string scalar(std::string text) {
    if (auto const at = text.find('^'); at != text.npos && chance()) text.replace(at, 1, "**");
    if (auto const at = text.find('-'); at != text.npos && chance()) text.replace(at, 1, "\u2212");
    return fmt::format(fmt::runtime(one_of({"{}", "{}", "'{}'", "\" {} \"", "“{}”"})), text);
  }

  std::string flow(Entry const& entry) {
    std::vector<std::string> items;
    items.reserve(entry.children.size() + entry.values.size());
    for (Entry const& child : entry.children)
      items.push_back(key(child).append(": ") + flow(child));
    for (auto const& text : entry.values) items.push_back(scalar(text));
    if (entry.values.size() == 1) return items[0];
    return fmt::format(fmt::runtime(entry.values.empty() ? "{{{}}}" : "[{}]"),
                       fmt::join(items, ", "));
  }

  std::mt19937 engine_;
  std::string indent_;
};

struct Sample {
  double constant;
  double final_time;
  double lower;
  double upper;
  std::string face;

  std::vector<Entry> entries() const {
    auto const texts = [](std::vector<double> const& numbers) {
      return deck::number_texts(numbers);
    };
    auto const domain = {value("Lower", texts({lower})), value("Upper", texts({1, upper}))};
    auto const flux = {value("Type", {"Flux"}), value("Value", {"-min(k, 2*k)"})};
    return {sublist("Problem", {value("Dimension", {"2"}), sublist("Domain", domain),
                                sublist("Constants", {value("k", texts({constant}))}),
                                value("Final Time", texts({final_time})),
                                value("Initial Condition", {"-k*max(x[1], y)^2"}),
                                sublist("Boundary", {sublist(face, flux)})}),
            sublist("Output", {value("Times", texts({0, final_time / 3}))})};
  }

  void expect_in(Deck const& deck) const {
    auto const& problem = deck.problem;
    double const x[] = {1, 2};
    EXPECT_EQ(problem.final_time, final_time);
    EXPECT_THAT(problem.domain.lower(), testing::ElementsAre(lower, lower));
    EXPECT_THAT(problem.domain.upper(), testing::ElementsAre(1, upper));
    EXPECT_EQ(problem.initial_condition(0, x), -4 * constant);
    EXPECT_EQ(problem.condition_on(3).value(0, x), -constant);
    EXPECT_EQ(problem.condition_on(0).type, BoundaryType::dirichlet);
    EXPECT_THAT(deck.solver.output_times, testing::ElementsAre(0, final_time / 3));
  }
};

TEST(RandomDecks, HoldTheValuesThatWereWrittenInEverySyntax) {
  for (int seed = 0; seed < 100 && !HasFailure(); ++seed) {
    Writer writer(seed);
    Sample const sample{writer.positive(), writer.positive(), -writer.positive(), writer.positive(),
                        writer.one_of({"x2", "x2 Upper", "y Upper"})};
    Overrides overrides;
    writer.overrides(sample.entries(), "", overrides);
    for (auto const& [text, changes] : std::vector<std::pair<std::string, Overrides>>{
             {writer.yaml(sample.entries()), {}},
             {writer.xml({sublist("Deck", sample.entries())}), {}},
             {square, overrides}}) {
      SCOPED_TRACE(text + deck::joined(changes, "\n"));
      Deck const deck = read_any(text, changes);
      sample.expect_in(deck);
      sample.expect_in(read_any(deck.resolved));
    }
  }
}

}  // namespace
}  // namespace ekeland::test
