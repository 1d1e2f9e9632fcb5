#pragma once

#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "method/majorant/bound/confidence.hpp"
#include "method/majorant/bound/estimator.hpp"

namespace ekeland::majorant {

// An estimate that few points carry is trusted only to within this factor.
constexpr double doubt_margin = 100;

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
};

// Measures the defects of one slab of time on points that nothing else has seen.
class Certifier {
 public:
  // `pause` is called on all ranks between parts of the work, and may throw.
  Certifier(
      TermContext const& context, double start, double end, Confidence& confidence,
      std::function<void()> const& pause = [] {});

  // Training's sampler only adds points. Certificates of the same network are pooled.
  Certificate certify(Slab const& slab, Sampler const& of_training, RandomStream random);
  // Takes four times the points for the terms whose limits are doubtful or wide, from now on.
  // False if no term can have more.
  bool refine(Certificate const& certificate);

 private:
  void record(DefectTerm const& term, Measurement const& measurement, Certificate& into);
  void record_narrow(DefectTerm const& term, std::vector<Estimate> const& parts, Certificate& into);
  void record_omissions(DefectTerm const& term, std::vector<Omission> const& omissions,
                        Certificate& into) const;
  void measure_maximum(Estimator& estimator, Slab const& slab, RandomStream random,
                       Certificate& into);
  int sufficient_nodes(Estimator& estimator, Ansatz const& ansatz, RandomStream random);
  double searched_maximum(Estimator& estimator, Slab const& slab, FacePoints const& starts,
                          int times);

  TermContext const& context_;
  double length_;
  Confidence& confidence_;
  std::function<void()> pause_;
  // One for each term.
  std::deque<Estimator> estimators_;
};

}  // namespace ekeland::majorant
