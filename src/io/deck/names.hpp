#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/deck/node.hpp"

namespace ekeland::deck {

// A pattern is a path of the table of keys, with placeholders for the names that a user chooses.

// The names or the placeholder that a sublist may hold. Empty if the pattern is no sublist.
std::vector<std::string> names_under(std::string const& pattern);
std::string child_pattern(std::string const& pattern, std::string const& name);
bool is_placeholder(std::string const& name);

// Such as "x2 Lower" for "y lower". Empty for any other name, which may be that of a hole or a
// part.
std::optional<std::string> standard_face_name(std::string const& written);
inline constexpr char const* no_such_face =
    "this names no part of the boundary; write a sublist named like All, x2, x2 Lower or x2 Upper, "
    "as in All: {Type: Dirichlet, Value: 0}, or like a hole, or give a part its Face and Where";

// Removes the root key, if any, and spells every key as the table does. Refuses unknown and
// repeated keys.
void resolve_names(Node& root, Source const& source);

// Applies the --set arguments of the source to a deck whose names are resolved.
void apply_overrides(Node& root, Source const& source);

}  // namespace ekeland::deck
