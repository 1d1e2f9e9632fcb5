#pragma once

#include <array>
#include <memory>
#include <vector>

#include "method/majorant/confidence.hpp"
#include "method/majorant/terms.hpp"

namespace ekeland::majorant {

struct Certificate {
  Defects upper_limits;
  Defects estimates;
  // The defects whose estimate rests on too few points to trust, and otherwise 0.
  Defects doubtful;

  // Doubt is harmless in a part of the bound that could be a hundredfold and still not matter.
  static bool is_doubtful(double whole, double doubtful_part) {
    return 100 * doubtful_part > whole;
  }
};

// Measures the defects of a slab on points that nothing else has seen.
class Certifier {
 public:
  static constexpr int scramblings = 16;
  // Of the effective number of points, (sum y)^2 / sum y^2.
  static constexpr double least_effective_points = 50;

  Certifier(Setting const& setting, Confidence& confidence);

  Certificate certify(Slab const& slab, Sampler const& sampler, RandomStream random);
  // Takes four times the points for the terms whose limits are doubtful or wide, from now on.
  // False if no term can have more.
  bool refine(Certificate const& certificate);
  // The weighted squares of the interior defects at the points.
  std::vector<double> interior_masses(Slab const& slab, Sample const& sample);

 private:
  Tiled rows_of(Term& term, Slab const& slab, Sample const& sample, int times);
  void measure(Term& term, std::array<Defect, 2> defects, int times, int points, Certificate& into);
  int sufficient_nodes();
  double searched_mismatch(int times, int points);

  Setting const& setting_;
  Confidence& confidence_;
  std::unique_ptr<Term> interior_, jump_, flux_, mismatch_;
  // Of one scrambling.
  int interior_points_, jump_points_, flux_points_, mismatch_points_;
  Slab const* slab_ = nullptr;
  Sampler const* sampler_ = nullptr;
  RandomStream random_;
  Buffer rows_{"ekeland::majorant::certificate_rows"};
};

}  // namespace ekeland::majorant
