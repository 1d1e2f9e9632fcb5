#pragma once

#include <string>
#include <vector>

#include "ekeland/problem/survey.hpp"

namespace ekeland::surveying {

// One formula on the domain or on one face.
struct Piece {
  Expression const* expression;
  int face;
  // Those on which the formula takes the same values, its own first.
  std::vector<int> faces;
};

// The formulas of a datum that are not constant.
std::vector<Piece> pieces_of(Problem const& problem, Datum datum);

// For messages: "the source", and "x = (0.5, 1)" for the leading coordinates of a point.
std::string name_of(Datum datum);
std::string describe_place(std::vector<double> const& point, int dimension);

}  // namespace ekeland::surveying
