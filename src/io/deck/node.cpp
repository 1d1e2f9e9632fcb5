#include "io/deck/node.hpp"

#include <fmt/core.h>

#include "ekeland/core/error.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {

Node* Node::find(std::string const& key) {
  for (Node& node : children) {
    if (node.name == key) return &node;
  }
  return nullptr;
}

Node& Node::child(std::string const& key) {
  if (Node* const node = find(key)) return *node;
  kind = Kind::sublist;
  children.emplace_back().name = key;
  return children.back();
}

std::string Source::place(int line, int argument) const {
  if (argument >= 0) return fmt::format("--set \"{}\"", abridged(overrides[argument]));
  return fmt::format("{}:{}", file, line);
}

void Source::fail(Node const& node, std::string const& path, std::string const& message) const {
  throw InputError(place(node) + ": " + (path.empty() ? "" : abridged(path) + ": ") + message);
}

SyntaxError nested_too_deeply(int line) {
  return {line, fmt::format("lists are nested more than {} deep; look for a missing closing "
                            "bracket or tag",
                            max_nesting)};
}

SyntaxError too_many_values(int line) {
  return {line, fmt::format("the deck has more than {} keys and values or {} bytes, with any "
                            "aliases expanded; shorten it",
                            max_nodes, max_deck_bytes)};
}

}  // namespace ekeland::deck
