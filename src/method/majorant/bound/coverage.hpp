#pragma once

#include <string>
#include <vector>

#include "method/majorant/bound/landmarks.hpp"

namespace ekeland::majorant {

// Of points in a place, or of their effective number (sum y)^2 / sum y^2.
constexpr double least_points = 50;

// Points that were drawn for a term, on the host.
struct DrawnPoints {
  // One point after another.
  std::vector<double> points;
  // For the mean over a single block of the mixture.
  std::vector<double> weights;
  std::vector<double> faces;
  // Equally many for each point. The first `counted_times` of them enter the term.
  std::vector<double> times;
  int counted_times;
  // The source, the boundary value or the starting state at those times.
  std::vector<double> data;
};

// Something that the points did not see well enough.
struct Omission {
  // Of the datum's part that was missed, and infinite if nothing limits the harm.
  double mean_square;
  double height;
  int face;
  std::string reason;
};

// Checks the points that were really drawn against the landmarks.
class Coverage {
 public:
  // The network is null unless its fronts matter to the term.
  Coverage(ProblemAnalysis const& analysis, DataLandmarks const& data,
           std::vector<SharpPlane> const& planes, std::shared_ptr<SpatialNetwork const> network);

  // Each rank adds its own.
  void add(DrawnPoints const& drawn);
  // Given how many uniform points there were in all. Every rank must ask.
  std::vector<Omission> omissions(double uniform_points) const;

 private:
  // A layer or a spot: what lies near all of some planes.
  struct Window {
    std::vector<SharpPlane> sides;
    std::string description;
  };
  struct Tally {
    std::vector<double> in_window, on_face, in_period;
    // For each peak, the sums of its weighted squares and of their squares.
    std::vector<double> peak_sums, peak_squares;
    // For each unit, the points before, in and behind its front.
    std::vector<double> at_front;
    // For each formula, the largest value and the largest of the opposite sign.
    std::vector<double> highest;
  };

  void count_places(DrawnPoints const& drawn);
  void count_fronts(DrawnPoints const& drawn);
  void weigh_peaks(DrawnPoints const& drawn);
  void note_values(DrawnPoints const& drawn);
  Tally of_all_ranks() const;
  void check_counts(Tally const& all, std::vector<Omission>& omissions) const;
  void check_peaks(Tally const& all, std::vector<Omission>& omissions) const;
  void check_values(Tally const& all, double uniform_points,
                    std::vector<Omission>& omissions) const;

  ProblemAnalysis const* analysis_;
  Domain const* domain_;
  DataLandmarks const* data_;
  std::shared_ptr<SpatialNetwork const> network_;
  std::vector<Window> windows_;
  Tally own_;
};

}  // namespace ekeland::majorant
