#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "method/majorant/bound/cell_density.hpp"
#include "method/majorant/bound/coverage.hpp"
#include "method/majorant/bound/pooled_sums.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

struct Measurement {
  // One for each defect of the term.
  std::vector<Estimate> estimates;
  // Of the absolute value; or for a maximum in time, of the square over the cell density on each
  // face.
  std::vector<Estimate> narrow;
  std::optional<Estimate> layered;
  std::vector<Omission> omissions;
};

// Integrates the squares of one term over one slab, on points of its own choosing.
class Estimator {
 public:
  // How a point's times enter, and how the worst points are chosen.
  struct Rule {
    int times;
    // The largest square in time counts, times this; or else the sum of the squares.
    std::optional<double> maximum_factor{};
    bool seeks_largest_defect = false;
  };

  // `pause` is called on all ranks between parts of the work, and may throw.
  Estimator(TermContext const& context, std::unique_ptr<DefectTerm> term, double start, double end,
            std::function<void()> pause);
  // The pools refer to the landmarks.
  Estimator(Estimator const&) = delete;
  Estimator& operator=(Estimator const&) = delete;
  ~Estimator() = default;

  // Chooses the points for a slab. The suggested densities add to its own, and take nothing away.
  void aim_at(Slab const& slab, std::vector<Component> const& suggested);
  // Draws new points, and pools them with all earlier ones for the same network.
  Measurement measure(Rule const& rule, RandomStream random);
  // Takes four times the points from now on. False if it has the most already.
  bool refine();

  // Of the given points, or of one block of the mixture in parts that bound the work space.
  Tiled rows_at(Slab const& slab, Sample const& sample, int times);
  void for_each_part(int blocks, int times, RandomStream random,
                     std::function<void(Sample const&, Tiled const&)> const& visit);
  DefectTerm const& term() const { return *term_; }

 private:
  // What this rank has seen of one network.
  struct Pool {
    Coverage coverage;
    // One for each defect of the term.
    std::vector<PooledSums> sums;
    PooledSums narrow;
    PooledSums layered;
    CellDensity density;
    double blocks = 0;
  };

  void add(Rule const& rule, int scrambling, Sample const& sample, Tiled const& rows);
  void add_narrow(Rule const& rule, int scrambling, Sample const& sample,
                  Vector<double> const& squares) const;

  TermContext const& context_;
  std::unique_ptr<DefectTerm> term_;
  DataLandmarks data_;
  std::function<void()> pause_;
  // Of the mixture, in each scrambling.
  int blocks_ = 1;
  // By the parameters of the network.
  std::map<std::vector<double>, Pool> pools_;
  Pool* pool_ = nullptr;
  Slab const* slab_ = nullptr;
  std::optional<Mixture> mixture_;
  Sample sample_;
  Buffer rows_{"ekeland::majorant::certificate_rows"};
};

}  // namespace ekeland::majorant
