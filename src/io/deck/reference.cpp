#include <fmt/core.h>

#include "ekeland/io/deck.hpp"
#include "io/deck/keys.hpp"
#include "io/deck/strings.hpp"

namespace ekeland {
namespace {

std::string default_of(deck::Key const& key) {
  if (key.default_text) return "`" + *key.default_text + "`";
  return key.is_required ? "required" : "none";
}

std::string meaning_of(deck::Key const& key) {
  std::vector<std::string> needs;
  needs.reserve(key.conditions.size());
  for (auto const& [path, values] : key.conditions) {
    needs.push_back(deck::last_name(path) + " " + deck::joined(values, " or "));
  }
  return needs.empty() ? key.doc : key.doc + " For " + deck::joined(needs, " and ") + ".";
}

}  // namespace

std::string deck_reference() {
  std::string page =
      "# Deck reference\n\n"
      "Generated from the validators. The equation is\n"
      "c u_t - div(κ |∇u|^(p-2) ∇u) + c b·∇u + F'(u) = f.\n"
      "Defaults are those for d = 2. A `<face>` is named like `All`, `x2`, `x2 Lower` or "
      "`x2 Upper`;\na `<constant>`, a `<table>`, a `<slice>` and a `<probe>` have names of your "
      "choice.\n";
  std::string section;
  for (auto const& key : deck::make_keys(2)) {
    auto const slash = key.path.find('/');
    if (key.path.substr(0, slash) != section) {
      section = key.path.substr(0, slash);
      page += fmt::format("\n## {}\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n",
                          section);
    }
    page += fmt::format("| `{}` | {} | {} | {} |\n", key.path.substr(slash + 1),
                        key.rule.description(), default_of(key), meaning_of(key));
  }
  return page;
}

}  // namespace ekeland
