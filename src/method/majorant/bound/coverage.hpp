#pragma once

#include <string>
#include <vector>

#include "method/majorant/bound/tally.hpp"

namespace ekeland::majorant {

// Of points in a place, or of their effective number (sum y)^2 / sum y^2.
constexpr double least_points = 50;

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
  void add(DrawnPoints const& drawn) const { tally_.add(drawn); }
  // Given how many uniform points there were in all. Every rank must ask.
  std::vector<Omission> omissions(double uniform_points) const;

 private:
  void check_counts(Tally::Counts const& all, std::vector<Omission>& omissions) const;
  void check_peaks(Tally::Counts const& all, std::vector<Omission>& omissions) const;
  void check_values(Tally::Counts const& all, double uniform_points,
                    std::vector<Omission>& omissions) const;

  Domain const* domain_;
  DataLandmarks const* data_;
  // Its windows are those of the planes, and then those of the spots.
  std::vector<SharpPlane> planes_;
  Tally tally_;
};

}  // namespace ekeland::majorant
