#pragma once

#include <functional>
#include <vector>
#include "core/tensor/factorizations.hpp"
#include "ekeland/expression/expression.hpp"
#include "network/tensor/knots.hpp"

namespace ekeland::majorant {

// The splines of one axis at its Gauss nodes. Integrals are means over the axis, with a weight.
struct SplineSpace {
  // The weight depends on the given axis alone.
  SplineSpace(tensor::Knots of_axis, int nodes_of_a_cell, Expression own_weight = Expression(1.0),
              int own_axis = 0);

  tensor::Knots knots;
  Expression weight;
  int axis;
  tensor::Quadrature rule;
  tensor::Table nodes, weights;
  // Indexed (node, B-spline).
  tensor::Table values, slopes;
  // From values at the nodes to their integrals with each B-spline.
  tensor::Table load;
  tensor::Table mass;

  int size() const { return mass.rows; }
  double weight_at(double x) const;
  // What a face counts for in a mean over the axis.
  double end_weight(bool is_upper) const;
  // The coefficients of the B-spline that is 1 at an end.
  tensor::Table end(bool is_upper) const;
  // The coefficients of a basis of the splines that vanish at the chosen ends.
  tensor::Table without_ends(bool lower, bool upper) const;
  // The root of the integral of each B-spline. Coefficients times these have about a spline's norm.
  std::vector<double> root_measures() const;
  // The middle of each B-spline.
  std::vector<double> centers() const;
  // The integrals of the B-splines with those of other knots.
  tensor::Table mixed_mass(tensor::Knots const& other) const;

 private:
  tensor::Quadrature weighted(tensor::Quadrature plain) const;
};

// From integrals with all B-splines to the coefficients of the best fit within a subspace.
tensor::Table fit_within(tensor::Table const& subspace, tensor::Table const& mass,
                         tensor::Table const& integrals);

// K V = M V diag(values) within a subspace, with V^T M V = I. The values increase. The stiffness
// gives V^T K V for any V.
tensor::Eigenpairs eigenbasis(std::function<tensor::Table(tensor::Table const&)> const& stiffness,
                              tensor::Table const& mass, tensor::Table const& subspace);

}  // namespace ekeland::majorant
