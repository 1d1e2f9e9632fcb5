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
  SolutionMeter(Problem const& problem, SharedSample sample);

  struct Size {
    double rms;
    // The effective share of the domain on which the solution differs from its median.
    double occupied_share;
  };

  // The largest root mean square at these times, or 0.
  double largest_rms(Slab const& slab, std::vector<double> const& times);
  // At the start and the end of the slab.
  std::array<Size, 2> sizes_at_ends(Slab const& slab);
  // Sets the time, the root mean square, the errors and the energy.
  std::vector<OutputReport> reports(Slab const& slab, std::vector<double> const& times);

 private:
  OutputReport report(double time, SlabFields const& fields);
  std::vector<double> joined(Vector<double> const& own) const;
  double rms(std::vector<double> const& values) const;
  Size size_of(std::vector<double> const& values) const;

  SharedSample sample_;
  std::vector<double> weights_;
  ErrorMeter errors_;
  EnergyMeter energy_;
  Sites sites_;
};

}  // namespace ekeland::majorant
