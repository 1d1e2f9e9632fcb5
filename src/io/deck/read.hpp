#pragma once

#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "io/deck/parameters.hpp"

namespace ekeland::deck {

// These check what involves several keys, and throw InputError with a key.
Domain read_domain(Parameters const& parameters);
Problem read_problem(Parameters const& parameters);
SolverOptions read_solver(Parameters& parameters, double final_time);
// The problem must be valid, since the defaults come from its data.
std::vector<Slice> read_slices(Parameters& parameters, Problem const& problem);
std::vector<Probe> read_probes(Parameters const& parameters, Problem const& problem);

// For a key of one face, the key that governs it in the deck, such as one under All.
std::string key_as_given(Parameters const& parameters, std::string const& key);

}  // namespace ekeland::deck
