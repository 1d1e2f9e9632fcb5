#include "ekeland/io/deck.hpp"

#include <fmt/core.h>

#include "ekeland/core/error.hpp"
#include "ekeland/io/text.hpp"
#include "ekeland/method/solve.hpp"
#include "io/deck/file.hpp"
#include "io/deck/load.hpp"
#include "io/deck/names.hpp"
#include "io/deck/read.hpp"
#include "io/deck/strings.hpp"

namespace ekeland {
namespace deck {
namespace {

std::string decoded(std::string_view bytes, std::string const& place) {
  try {
    if (bytes.size() > max_deck_bytes) {
      throw InputError(
          fmt::format("this is larger than the limit of {} bytes; shorten it", max_deck_bytes));
    }
    return decode_text(bytes);
  } catch (InputError const& error) {
    throw InputError(place + ": " + error.what());
  }
}

Node parse(std::string const& text, Source const& source) {
  auto const first = text.find_first_not_of(" \t\n");
  Node root;
  try {
    root = first != std::string::npos && text[first] == '<' ? parse_xml(text) : parse_yaml(text);
  } catch (SyntaxError const& error) {
    root.line = error.line;
    source.fail(root, "", error.what());
  }
  if (root.kind != Node::Kind::sublist) {
    source.fail(root, "", "there are no keys; a deck begins with a line \"Problem:\"");
  }
  return root;
}

std::string brief_list(std::vector<double> const& times) {
  if (times.size() <= 4) return joined(number_texts(times), ", ");
  return fmt::format("{:g}, {:g}, {:g}, ..., {:g}", times[0], times[1], times[2], times.back());
}

Deck read(Parameters& parameters, Solvability const& check) {
  parameters.validate();
  Deck deck;
  deck.problem = read_problem(parameters);
  deck.solver = read_solver(parameters, deck.problem.final_time);
  validate(deck.problem);
  check(deck.problem, deck.solver);
  deck.slices = read_slices(parameters, deck.problem);
  deck.probes = read_probes(parameters, deck.problem);
  deck.probe_intervals = parameters.get<int>("Output/Probe Intervals");
  deck.checkpoint_interval = parameters.get<double>("Output/Checkpoint Interval");
  // Left empty, the times still follow a later change of the steps or of Final Time.
  if (deck.solver.output_times.empty() && !deck.problem.is_steady) {
    parameters.remark("Output/Times",
                      "that is " + brief_list(output_times(deck.problem, deck.solver)));
  }
  deck.resolved = parameters.resolved();
  if (deck.resolved.size() > max_deck_bytes &&
      !parameters.names_in_sublist("Problem/Tables").empty()) {
    throw InputError(
        "Problem/Tables",
        fmt::format(
            "with the rows of its tables the deck exceeds {} bytes; give fewer rows or digits",
            max_deck_bytes));
  }
  deck.warnings = parameters.warnings();
  return deck;
}

}  // namespace

Deck load(std::string_view bytes, std::string const& file_name,
          std::vector<std::string> const& overrides, Solvability const& check) {
  Source source{file_name, {}};
  for (auto const& argument : overrides) source.overrides.push_back(decoded(argument, "--set"));
  Node root = parse(without_typography(decoded(bytes, file_name)), source);
  resolve_names(root, source);
  apply_overrides(root, source);

  Parameters parameters(root, source);
  try {
    Deck deck = read(parameters, check);
    deck.name = std::filesystem::path(file_name).stem().string();
    return deck;
  } catch (InputError const& error) {
    throw InputError(parameters.located(key_as_given(parameters, error.key()), error.what()));
  }
}

}  // namespace deck

Deck parse_deck(std::string_view bytes, std::string const& file_name,
                std::vector<std::string> const& overrides) {
  return deck::load(bytes, file_name, overrides, check_solvable);
}

Deck read_deck(std::filesystem::path const& path, std::vector<std::string> const& overrides) {
  return parse_deck(read_bytes(path, deck::max_deck_bytes), path.string(), overrides);
}

}  // namespace ekeland
