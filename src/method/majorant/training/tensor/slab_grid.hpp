#pragma once

#include <vector>
#include "core/tensor/cross.hpp"
#include "method/majorant/training/slab_problem.hpp"
#include "method/majorant/training/tensor/formula_train.hpp"
#include "method/majorant/training/tensor/ordered_problem.hpp"
#include "method/majorant/training/tensor/spline_space.hpp"
#include "method/majorant/training/tensor/time_basis.hpp"

namespace ekeland::majorant {

// How finely a slab is solved.
struct Resolution {
  Mesh mesh;
  int spline_degree;
  int time_degree;
  // The half-width of the ramps that replace jumps of the Dirichlet data.
  double ramp;
  double accuracy;
  // For each axis, where the time budget allows fewer than the memory does.
  double affordable_cells = HUGE_VAL;
};

// The Gauss nodes of a slab, and the data on them as trains.
class SlabGrid {
 public:
  // The unknown is the solution less the offset.
  SlabGrid(
      SlabProblem const& slab_problem, OrderedProblem const& problem, Resolution const& resolution,
      double offset, RandomStream random, std::function<void()> pause = [] {});

  SlabProblem const& slab_problem;
  // Axes and faces are numbered in this order, except in the slab problem.
  tensor::AxisOrder const& order;
  ProblemAnalysis const& analysis;
  WeakForm const& form;
  std::vector<AxisFeatures> const& features;
  Resolution resolution;
  double offset;
  RandomStream random;
  // Called in the midst of a cross approximation. It may throw.
  std::function<void()> pause;
  TimeBasis time;
  std::vector<SplineSpace> axes;

  int dimension() const { return analysis.dimension(); }
  double length() const { return slab_problem.ansatz().length(); }
  // What a residual with a root mean square of 1 adds to the error.
  double residual_weight() const;
  // The same for a slope, if the flux is a field of its own.
  double gradient_weight(int axis) const;
  // Hardy's weight along one axis, with the discount of the residual or of the jump.
  double discount_at(int axis, double x, double discount) const;
  bool is_dirichlet(int face) const {
    return analysis.problem.condition_on(face).type == BoundaryType::dirichlet;
  }

  // The formula less `shift`, with a leading index for the times, inside the domain or on some
  // faces. The axis across a single face has one node. With several, they follow the nodes of their
  // axes, and the train is 0 unless exactly one index is a face.
  tensor::Train tabulate(Expression const& formula, std::vector<double> const& times,
                         std::vector<int> const& faces, double shift, double tolerance) const;
  // Of a function on any grid of the slab. The guess may be empty.
  tensor::CrossResult tabulate(tensor::FibreValues const& values, NodeGrid const& grid,
                               tensor::Train const& guess, double tolerance, bool has_breaks) const;
  // The times and the Gauss nodes of one face, or with -1 of the domain.
  NodeGrid nodes_on(int face) const;

  // One table for each axis.
  template <class Make>
  std::vector<tensor::Table> for_axes(Make const& make) const {
    std::vector<tensor::Table> tables;
    tables.reserve(axes.size());
    for (int axis = 0; axis < dimension(); ++axis) tables.push_back(make(axis));
    return tables;
  }

 private:
  std::vector<std::vector<double>> landmarks(bool has_breaks) const;
  tensor::CrossSettings cross_settings(double tolerance) const;
};

}  // namespace ekeland::majorant
