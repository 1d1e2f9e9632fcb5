#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/io/deck.hpp"

namespace ekeland::deck {

using Solvability = std::function<void(Problem const&, SolverOptions const&)>;

// parse_deck() with the method's check as an argument, so that any problem can be read whether or
// not a method solves it.
Deck load(std::string_view bytes, std::string const& file_name,
          std::vector<std::string> const& overrides, Solvability const& check);

}  // namespace ekeland::deck
