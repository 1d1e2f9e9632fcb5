#pragma once

#include <string>
#include <vector>

#include "io/deck/node.hpp"

namespace ekeland::deck {

// A pattern is a path of the table of keys, with placeholders for the names that a user chooses.

// The names or the placeholder that a sublist may hold. Empty if the pattern is no sublist.
std::vector<std::string> names_under(std::string const& pattern);
std::string child_pattern(std::string const& pattern, std::string const& name);
bool is_placeholder(std::string const& name);

// Removes the root key, if any, and spells every key as the table does. Refuses unknown and
// repeated keys.
void resolve_names(Node& root, Source const& source);

// Applies the --set arguments of the source to a deck whose names are resolved.
void apply_overrides(Node& root, Source const& source);

}  // namespace ekeland::deck
