#pragma once

#include <array>

#include "ekeland/method/observer.hpp"
#include "method/energy_meter.hpp"
#include "method/error_meter.hpp"
#include "method/majorant/ansatz/slab.hpp"
#include "method/majorant/training/shared_sample.hpp"

namespace ekeland::majorant {

// Measures slabs on one fixed sample.
class SolutionMeter {
 public:
  SolutionMeter(Equation const& problem, SharedSample sample);

  struct Size {
    double rms;
    // The effective share of the domain on which the solution differs from its median.
    double occupied_share;
    // The root mean square of that difference.
    double spread;
  };

  // The largest root mean square at these times, or 0.
  double largest_rms(Slab const& slab, std::vector<double> const& times);
  // At the start and the end of the slab.
  std::array<Size, 2> sizes_at_ends(Slab const& slab);
  // Throws InputError if, at the end of the slab, the solution takes a table of the formula beyond
  // its rows.
  void check_tables(Slab const& slab, Expression const& formula, int face = -1);
  // Sets the time, the root mean square, the errors and the energy.
  std::vector<OutputReport> reports(Slab const& slab, std::vector<double> const& times);

 private:
  OutputReport report(double time, SlabFields const& fields);
  std::vector<double> joined(Vector<double> const& own) const;
  double rms(std::vector<double> const& values) const;
  Size size_of(std::vector<double> const& values) const;

  Domain domain_;
  SharedSample sample_;
  // With the capacity: of this rank, and of all.
  Vector<double> own_weights_;
  std::vector<double> weights_;
  ErrorMeter errors_;
  EnergyMeter energy_;
  Sites sites_;
};

}  // namespace ekeland::majorant
