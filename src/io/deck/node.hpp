#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace ekeland::deck {

inline constexpr std::size_t max_deck_bytes = std::size_t{1} << 20;
inline constexpr int max_nesting = 16;
inline constexpr std::size_t max_nodes = 100000;

// A deck as it was written, in either syntax. A ParameterList cannot play this part: it has no
// line numbers, and the last of two equal keys would win unnoticed.
struct Node {
  enum class Kind { empty, scalar, list, sublist };

  Kind kind = Kind::empty;
  // The key, for the child of a sublist.
  std::string name;
  std::string text;
  std::vector<Node> children;
  // In a list: two items that also read as one number with a decimal comma, and whether a space
  // follows some other comma.
  std::string decimal;
  bool has_spaced_comma = false;
  // Only ever written.
  std::string comment;

  int line = 1;
  // The index of the --set argument that this came from, if it is not from the file.
  int argument = -1;

  Node* find(std::string const& key);
  // Adds an empty child if there is none of that name.
  Node& child(std::string const& key);
};

// Where text came from, to begin messages with.
struct Source {
  std::string file;
  std::vector<std::string> overrides;

  std::string place(int line, int argument) const;
  std::string place(Node const& node) const { return place(node.line, node.argument); }
  [[noreturn]] void fail(Node const& node, std::string const& path,
                         std::string const& message) const;
};

// Thrown by the parsers, which know a line but not the source.
struct SyntaxError : std::runtime_error {
  SyntaxError(int at_line, std::string const& message)
      : std::runtime_error(message), line(at_line) {}

  int line;
};

SyntaxError nested_too_deeply(int line);
SyntaxError too_many_values(int line);

Node parse_yaml(std::string const& text);
Node parse_xml(std::string const& text);

std::string write_yaml(Node const& root);

// Makes YAML of what people mean by it, keeping every line in its place: tabs, "Key:value", and
// formulas with commas or brackets inside [...] and {...}.
std::string repaired_yaml(std::string const& text);

}  // namespace ekeland::deck
