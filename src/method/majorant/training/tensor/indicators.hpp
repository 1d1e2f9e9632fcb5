#pragma once

#include <vector>
#include "method/majorant/training/tensor/slab_data.hpp"

namespace ekeland::majorant {

// For each axis and each of its cells, roughly what its width adds to the bound.
using CellErrors = std::vector<std::vector<double>>;

// From the jumps of the highest derivative of a solution. Its leading index has Legendre
// polynomials.
CellErrors errors_of_solution(SlabGrid const& grid, tensor::Train const& coefficients);
// From the highest Legendre coefficient of each datum on each cell.
void add_errors_of_data(SlabGrid const& grid, SlabData const& data, CellErrors& errors);
// What the polynomials in time miss of the data.
double time_error_of_data(SlabGrid const& grid, SlabData const& data);

double total_of(std::vector<double> const& errors);
double total_of(CellErrors const& errors);

}  // namespace ekeland::majorant
