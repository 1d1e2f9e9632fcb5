#pragma once

// Counts where the points of a certificate fell, and what they saw of the data.

#include <memory>
#include <vector>

#include "method/majorant/bound/landmarks.hpp"

namespace ekeland::majorant {

// Points that were drawn for a term.
struct DrawnPoints {
  Sample sample;
  // Its weights times this are those of a mean over a single block of the mixture.
  double blocks;
  // Equally many for each point. The first `counted_times` of them enter the term.
  Vector<double> times;
  int counted_times;
  // The source, the boundary value or the starting state at those times.
  Vector<double> data;
};

// A layer or a spot: what lies near all of some planes.
using Window = std::vector<SharpPlane>;

// It stays on the device until it is read. Copies share it.
class Tally {
 public:
  struct Counts {
    std::vector<double> in_window, on_face, in_period;
    // For each peak, the sum of its weighted squares and that of their squares.
    std::vector<double> peak_sums;
    // For each unit, the points before, in and behind its front.
    std::vector<double> at_front;
    // For each formula, the largest value and the largest of the opposite sign.
    std::vector<double> highest;
  };

  // The network is null unless its fronts matter to the term.
  Tally(ProblemAnalysis const& analysis, DataLandmarks const& data,
        std::vector<Window> const& windows, std::shared_ptr<SpatialNetwork const> network);

  // Each rank adds its own, and every rank must read.
  void add(DrawnPoints const& drawn) const;
  Counts of_all_ranks() const;

 private:
  // Each list has 0 for the points on other faces, and then the formula of the peak.
  struct PeakFormulas {
    DeviceExpressionList value, background, presence;
  };

  Vector<double> depths_of(Matrix<double> const& points) const;
  void weigh_peak(std::size_t number, DrawnPoints const& drawn) const;
  void note_values(DrawnPoints const& drawn) const;

  ProblemAnalysis const* analysis_;
  DataLandmarks const* data_;
  std::shared_ptr<SpatialNetwork const> network_;
  bool needs_depths_;
  // Of all windows in a row; where those of each begin, and one past the last.
  Vector<SharpPlane> sides_;
  Vector<int> first_sides_;
  Vector<double> period_ends_;
  std::vector<PeakFormulas> peaks_;
  // For each formula its face, and for the conductivities their code too.
  Vector<int> faces_of_formulas_;
  std::vector<DeviceExpression> conductivities_;
  Vector<double> in_window_, on_face_, in_period_, peak_sums_, at_front_, highest_;
};

}  // namespace ekeland::majorant
