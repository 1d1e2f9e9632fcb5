#include "io/deck/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "ekeland/core/error.hpp"
#include "ekeland/core/spelling.hpp"
#include "ekeland/expression/expression.hpp"
#include "io/deck/keys.hpp"
#include "io/deck/strings.hpp"
#include "io/deck/unicode.hpp"

namespace ekeland::deck {
namespace {

constexpr std::size_t max_name_length = 100;
constexpr std::size_t max_constants = 1000;
constexpr std::size_t max_slices = 32;
constexpr std::size_t max_probes = 1000;

std::string constant_name(std::string const& name) {
  check_constant_name(name);
  return name;
}

// Not a control character, nor one that XML forbids, nor the mark of a byte that was not decoded.
bool is_printable(std::string_view name) {
  while (!name.empty()) {
    auto const [code, size] = first_character(name);
    if (code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0xFFFD && code <= 0xFFFF)) {
      return false;
    }
    name.remove_prefix(size);
  }
  return true;
}

std::string slice_name(std::string const& name) {
  if (!is_printable(name)) {
    throw InputError(
        "the name has a control character or a letter from an unknown code page; "
        "remove it, or save the deck as UTF-8");
  }
  if (name[0] == '.' || name[0] == '-' || name.find_first_of("/\\:*?\"<>|") != std::string::npos) {
    throw InputError(
        "a slice gives its name to files; choose one without / \\ : * ? \" < > | that does not "
        "begin with . or -");
  }
  return name;
}

// A spreadsheet would take a heading that begins like a formula for one.
std::string probe_name(std::string const& name) {
  if (name.find_first_of("=+-@") == 0 || name.find('/') != std::string::npos ||
      !is_printable(name)) {
    throw InputError(
        "a probe gives its name to a column; choose one without / or control characters that "
        "does not begin with = + - or @");
  }
  return name;
}

// The name of a hole or a part stands in messages, and in the paths of its keys.
std::string own_name(std::string const& name) {
  if (name.find('/') != std::string::npos || !is_printable(name) || is_placeholder(name))
    throw InputError("choose a name without /, < or control characters");
  return name;
}

std::string face_name(std::string const& name) {
  auto const keys = names_under(child_path("Problem/Boundary", any_face));
  if (std::any_of(keys.begin(), keys.end(),
                  [&](std::string const& key) { return folded(key) == folded(name); }))
    throw InputError(no_such_face);
  return standard_face_name(name).value_or(own_name(name));
}

std::string hole_name(std::string const& name) {
  auto const keys = names_under(child_path("Problem/Domain/Holes", any_hole));
  if (std::any_of(keys.begin(), keys.end(),
                  [&](std::string const& key) { return folded(key) == folded(name); }))
    throw InputError("each hole needs a name; write as in Holes: {bore: {Shape: Ball, Radius: 1}}");
  if (standard_face_name(name)) throw InputError("a face has this name; give the hole another");
  return face_name(name);
}

// Every key and sublist that has this name.
std::vector<std::string> patterns_named(std::string const& name) {
  std::set<std::string> found;
  for (auto path : key_paths()) {
    for (; !path.empty(); path = parent_path(path)) {
      if (folded(last_name(path)) == folded(name)) found.insert(path);
    }
  }
  return {found.begin(), found.end()};
}

std::string table_name(std::string const& name, std::vector<std::string> const& known) {
  for (auto const& candidate : known) {
    if (folded(candidate) == folded(name)) return candidate;
  }
  if (name.find('=') != std::string::npos) {
    throw InputError("a deck has no '=' after a key; write Key: value");
  }
  if (auto const homes = patterns_named(name); !homes.empty()) {
    throw InputError("this key belongs in another sublist; move it to " + joined(homes, " or "));
  }
  if (auto const nearest = suggestion(name, known)) {
    throw InputError(fmt::format("unknown key; did you mean {}?", *nearest));
  }
  throw InputError("unknown key; the keys here are " + joined(known, ", "));
}

std::string proper_name(std::string const& name, std::vector<std::string> const& known) {
  if (name.empty() || name.size() > max_name_length) {
    throw InputError(
        fmt::format("a name is missing or too long; give one of 1 to {} bytes", max_name_length));
  }
  if (known.front() == any_face) return face_name(name);
  if (known.front() == any_hole) return hole_name(name);
  if (known.front() == any_constant || known.front() == any_table) return constant_name(name);
  if (known.front() == any_slice) return slice_name(name);
  if (known.front() == any_probe) return probe_name(name);
  return table_name(name, known);
}

void check_count(Node const& sublist, std::string const& path, std::string const& kind,
                 Source const& source) {
  std::size_t limit = 3 * std::size_t{max_dimension} + 1;
  if (kind == any_constant) limit = max_constants;
  if (kind == any_slice) limit = max_slices;
  if (kind == any_probe) limit = max_probes;
  if (sublist.children.size() > limit) {
    source.fail(sublist, path, fmt::format("there are too many entries; keep at most {}", limit));
  }
}

void resolve_sublist(Node& sublist, std::string const& path, std::string const& pattern,
                     Source const& source) {
  auto const known = names_under(pattern);
  if (known.empty() || sublist.kind != Node::Kind::sublist) return;
  check_count(sublist, path, known.front(), source);
  std::map<std::string, Node const*> seen;
  for (Node& node : sublist.children) {
    try {
      node.name = proper_name(node.name, known);
    } catch (InputError const& error) {
      source.fail(node, child_path(path, node.name), error.what());
    }
    // Some file systems would take the slices Top and top for one.
    auto const identity = known.front() == any_slice ? lower_case(node.name) : node.name;
    if (auto const [first, is_new] = seen.emplace(identity, &node); !is_new) {
      source.fail(node, child_path(path, node.name),
                  fmt::format("duplicate key, first given at {}; keep one of the two",
                              source.place(*first->second)));
    }
    resolve_sublist(node, child_path(path, node.name), child_pattern(pattern, node.name), source);
  }
}

bool is_root_key(Node const& node) {
  auto const top = names_under("");
  if (node.kind != Node::Kind::sublist) return false;
  auto const holds_problem = [](Node const& key) { return folded(key.name) == "problem"; };
  auto const resembles_top = [&](Node const& key) { return suggestion(key.name, top).has_value(); };
  auto const& keys = node.children;
  if (resembles_top(node)) return std::any_of(keys.begin(), keys.end(), holds_problem);
  return std::any_of(keys.begin(), keys.end(), resembles_top);
}

void remove_root_key(Node& root, Source const& source) {
  if (root.children.empty() || !is_root_key(root.children.front())) return;
  if (root.children.size() > 1) {
    source.fail(root.children[1], root.children[1].name,
                fmt::format("this key is outside the root key {}; move it inside",
                            abridged(root.children.front().name)));
  }
  Node inner = std::move(root.children.front());
  root = std::move(inner);
}

}  // namespace

std::optional<std::string> standard_face_name(std::string const& written) {
  auto const name = folded(written);
  if (name == "all") return "All";
  if (name == "side") return "Side";
  for (std::string const side : {"", " Lower", " Upper"}) {
    auto const ending = folded(side);
    auto const split_at = name.size() - std::min(name.size(), ending.size());
    auto const axis = axis_named(name.substr(0, split_at));
    if (axis && name.substr(split_at) == ending) return fmt::format("x{}{}", *axis, side);
  }
  return std::nullopt;
}

std::vector<std::string> names_under(std::string const& pattern) {
  auto const prefix = pattern.empty() ? pattern : pattern + "/";
  std::vector<std::string> names;
  for (auto const& path : key_paths()) {
    if (path.compare(0, prefix.size(), prefix) != 0) continue;
    auto name = path.substr(prefix.size(), path.find('/', prefix.size()) - prefix.size());
    if (names.empty() || names.back() != name) names.push_back(std::move(name));
  }
  return names;
}

bool is_placeholder(std::string const& name) { return name.rfind('<', 0) == 0; }

std::string child_pattern(std::string const& pattern, std::string const& name) {
  auto const first = names_under(pattern).at(0);
  return child_path(pattern, is_placeholder(first) ? first : name);
}

void resolve_names(Node& root, Source const& source) {
  remove_root_key(root, source);
  resolve_sublist(root, "", "", source);
}

}  // namespace ekeland::deck
