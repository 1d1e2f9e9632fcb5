#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "method/majorant/bound/confidence.hpp"
#include "method/majorant/bound/estimator.hpp"

namespace ekeland::majorant {

// A reason to distrust an estimate, with the size of the defects that may have gone unseen.
struct Doubt {
  Defects size;
  std::string reason;
};

struct Certificate {
  Defects upper_limits;
  Defects estimates;
  std::vector<Doubt> doubts;

  // The sum of their sizes.
  Defects doubtful() const;
  // Doubt is harmless in a part of the bound that could be a hundredfold and still not matter.
  static bool is_doubtful(double whole, double doubtful_part) {
    return 100 * doubtful_part > whole;
  }
};

// Measures the defects of one slab of time on points that nothing else has seen.
class Certifier {
 public:
  // `pause` is called on all ranks between parts of the work, and may throw.
  Certifier(
      Setting const& setting, double start, double end, Confidence& confidence,
      std::function<void()> const& pause = [] {});

  // Training's sampler only adds points. Certificates of the same network are pooled.
  Certificate certify(Slab const& slab, Sampler const& of_training, RandomStream random);
  // Takes four times the points for the terms whose limits are doubtful or wide, from now on.
  // False if no term can have more.
  bool refine(Certificate const& certificate);
  // The weighted squares of the interior defects at the points.
  std::vector<double> interior_masses(Slab const& slab, Sample const& sample);

 private:
  void record(Measurement const& measurement, std::vector<Defect> const& defects,
              Certificate& into);
  void record_omissions(std::vector<Omission> const& omissions, std::vector<Defect> const& defects,
                        Certificate& into) const;
  double size_of(Omission const& omission, Defect defect) const;
  void measure_mismatch(Slab const& slab, RandomStream random, Certificate& into);
  int sufficient_nodes(Ansatz const& ansatz, RandomStream random);
  double searched_mismatch(Slab const& slab, FacePoints const& starts, int times);

  Setting const& setting_;
  double length_;
  Confidence& confidence_;
  std::function<void()> pause_;
  Estimator interior_, jump_;
  std::optional<Estimator> flux_, mismatch_;
};

}  // namespace ekeland::majorant
