#include <algorithm>
#include <utility>

#include "io/deck/file.hpp"
#include "io/deck/names.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

Node parse_value(std::string const& text) {
  if (text.empty()) throw SyntaxError(1, "the value is empty; give one, or null to remove the key");
  if (text == "null" || text.find_first_of("[{\"'") == 0) return parse_yaml(text);
  Node value;
  value.kind = Node::Kind::scalar;
  value.text = text;
  return value;
}

// "A/B=1" becomes the deck {A: {B: 1}}.
Node parse_override(std::string const& text) {
  auto const equals = text.find('=');
  if (equals == std::string::npos) {
    throw SyntaxError(1, "there is no '='; write it as in \"Solver/Seed=2\", quotes included");
  }
  auto const names = split(text.substr(0, equals), '/');
  if (names.size() > max_nesting) throw nested_too_deeply(1);
  Node node = parse_value(squeezed(text.substr(equals + 1)));
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    Node parent;
    parent.kind = Node::Kind::sublist;
    node.name = squeezed(*name);
    parent.children.push_back(std::move(node));
    node = std::move(parent);
  }
  return node;
}

void mark(Node& node, int argument) {
  node.argument = argument;
  for (Node& child : node.children) mark(child, argument);
}

// True if all that the change does is to remove keys.
bool only_removes(Node const& change) {
  auto const& children = change.children;
  return change.kind == Node::Kind::empty ||
         (change.kind == Node::Kind::sublist && !children.empty() &&
          std::all_of(children.begin(), children.end(), only_removes));
}

void merge(Node& sublist, Node const& changes) {
  for (Node const& change : changes.children) {
    Node* const old = sublist.find(change.name);
    if (old == nullptr && only_removes(change)) continue;
    if (change.kind == Node::Kind::empty) {
      sublist.children.erase(sublist.children.begin() + (old - sublist.children.data()));
      continue;
    }
    Node& target = sublist.child(change.name);
    if (target.kind != Node::Kind::sublist || change.kind != Node::Kind::sublist) {
      target = change;
      if (change.kind == Node::Kind::sublist) target.children.clear();
    }
    if (change.kind == Node::Kind::sublist) merge(target, change);
  }
}

}  // namespace

void apply_overrides(Node& root, Source const& source) {
  if (source.overrides.empty()) return;
  for (std::size_t i = 0; i < source.overrides.size(); ++i) {
    Node changes;
    changes.argument = static_cast<int>(i);
    try {
      changes = parse_override(without_typography(source.overrides[i]));
    } catch (SyntaxError const& error) {
      source.fail(changes, "", error.what());
    }
    mark(changes, static_cast<int>(i));
    resolve_names(changes, source);
    merge(root, changes);
  }
  // An added slice may collide with one of the file.
  resolve_names(root, source);
}

}  // namespace ekeland::deck
