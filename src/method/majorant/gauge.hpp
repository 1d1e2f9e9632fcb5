#pragma once

#include "ekeland/method/observer.hpp"
#include "method/energy_meter.hpp"
#include "method/error_meter.hpp"
#include "method/majorant/shared_sample.hpp"
#include "method/majorant/slab.hpp"

namespace ekeland::majorant {

// Measures slabs on one fixed sample.
class Gauge {
 public:
  Gauge(Problem const& problem, SharedSample sample);

  double rms(Slab const& slab, double time);
  // Sets the time, the root mean square, the errors and the energy.
  OutputReport report(Slab const& slab, double time);
  // The effective share of the domain on which the solution differs from its median.
  double occupied_share(Slab const& slab, double time);

 private:
  // At the points of all ranks.
  std::vector<double> values(Slab const& slab, double time);

  SharedSample sample_;
  std::vector<double> weights_;
  SlabFields fields_;
  ErrorMeter errors_;
  EnergyMeter energy_;
  Sites sites_;
};

}  // namespace ekeland::majorant
