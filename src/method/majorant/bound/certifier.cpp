#include "method/majorant/bound/certifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "core/reduce.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/composite/composite.hpp"
#include "problem/survey/pieces.hpp"

namespace ekeland::majorant {
namespace {

constexpr int times_per_point = 4;
// In a block, for each of the 32 parts of training's sampler.
constexpr int suggested_points = 16;
// An upper limit this far above its estimate is worth more points.
constexpr double wide_limit = 1.7;
// For maxima that a search has narrowly missed.
constexpr double search_margin = 1.1;

// For a maximum in time. With these, a polynomial exceeds its nodal values by a seventh at most.
constexpr int nodes_for_a_degree = 3;
constexpr int fewest_nodes = 8;
constexpr int modes_of_data = 2;
// The nodes suffice if, in so many draws, random times add no more than this share to the mean.
constexpr int node_trials = 4;
constexpr double harmless_excess = 1e-3;
constexpr int node_growth = 3;
constexpr int most_nodes = 600;
// Relative to the size of the solution.
constexpr double value_rounding = 1e-13;

// Between Chebyshev-Lobatto nodes, the square of a polynomial exceeds its largest nodal value by at
// most this factor (Ehlich and Zeller). Smooth data add a mode or two to those of the solution.
double between_nodes(Ansatz const& ansatz, int nodes) {
  return std::pow(std::cos(M_PI_2 * (ansatz.degree + modes_of_data) / (nodes - 1)), -2);
}

// The sums over the points of the largest square at the nodes, and of how far that at the probes
// exceeds this factor times it.
Download<> compare_probes(Tiled const& rows, int points, int nodes, double factor) {
  auto const predicted = squares_by_point(rows, points, 0, nodes, true);
  auto const probed = squares_by_point(rows, points, nodes, rows.rows, true);
  return Download<>(sums_on_device<2>(
      "ekeland::majorant::compare_probes", points, KOKKOS_LAMBDA(int p, Sums<2>& sum) {
        sum[0] += predicted(p);
        sum[1] += greater(probed(p) - factor * predicted(p), 0.0);
      }));
}

double mean_of(std::vector<double> const& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The first component is uniform, and the certificate has such points of its own.
std::vector<Component> suggestions_of(Sampler const& sampler) {
  auto const& all = mixture_of(sampler).components();
  std::vector<Component> components(all.begin() + 1, all.end());
  for (Component& component : components) component.points *= suggested_points;
  return components;
}

// A defect that the analysis leaves out must be 0 by the form of the slab.
bool has_its_terms(ProblemAnalysis const& analysis, Slab const& slab) {
  Ansatz const& ansatz = slab.ansatz();
  if (ansatz.network_flux != analysis.network_flux || ansatz.insulated != analysis.insulated)
    return false;
  if (!ansatz.kink_heights.empty() && ansatz.kink_heights != analysis.kink_heights) return false;
  if (!analysis.has_built_in_dirichlet()) return true;
  auto const& faces = analysis.dirichlet_faces;
  auto const& problem = analysis.problem;
  return ansatz.lift_face == faces.front() &&
         std::all_of(faces.begin(), faces.end(), [&](int face) {
           bool const is_lifted =
               face == ansatz.lift_face || face == ansatz.opposite_lift_face ||
               problem.condition_on(face).value == problem.condition_on(faces.front()).value;
           return is_lifted && (ansatz.face_widths[face] > 0 || slab.network().vanishes_on(face));
         });
}

}  // namespace

Defects Certificate::doubtful() const {
  Defects sum;
  for (Defect const defect : all_defects) {
    for (Doubt const& doubt : doubts) sum.*defect += doubt.size.*defect;
  }
  return sum;
}

Certifier::Certifier(TermContext const& context, double start, double end, Confidence& confidence,
                     std::function<void()> const& pause)
    : context_(context), length_(end - start), confidence_(confidence), pause_(pause) {
  for (auto& term : terms_of(context, Purpose::certificate))
    estimators_.emplace_back(context, std::move(term), start, end, pause);
}

bool Certifier::refine(Certificate const& certificate) {
  Defects const doubtful = certificate.doubtful();
  auto const is_needed = [&](Defect defect) {
    return doubtful.*defect > 0 ||
           certificate.upper_limits.*defect > wide_limit * certificate.estimates.*defect;
  };
  auto const is_wide = [&](NarrowNorm norm) {
    return norm != nullptr &&
           certificate.upper_limits.narrow.*norm > wide_limit * certificate.estimates.narrow.*norm;
  };
  bool has_refined = false;
  for (Estimator& estimator : estimators_) {
    auto const& traits = estimator.term().traits();
    if (is_wide(traits.narrow) || is_wide(traits.layered) ||
        std::any_of(traits.defects.begin(), traits.defects.end(), is_needed))
      has_refined |= estimator.refine();
  }
  return has_refined;
}

void Certifier::record_omissions(DefectTerm const& term, std::vector<Omission> const& omissions,
                                 Certificate& into) const {
  auto const& traits = term.traits();
  double const duration = traits.time == TermTraits::Time::integral ? length_ : 1;
  for (Omission const& omission : omissions) {
    double const square =
        traits.is_maximum_in_space ? omission.height * omission.height : omission.mean_square;
    Doubt doubt{{}, omission.reason};
    for (Defect const defect : traits.defects) {
      doubt.size.*defect = std::isinf(square)
                               ? HUGE_VAL
                               : duration * square * term.sensitivity(defect, omission.face);
    }
    into.doubts.push_back(doubt);
  }
}

// The faces of a mismatch add up by their roots.
void Certifier::record_narrow(DefectTerm const& term, std::vector<Estimate> const& parts,
                              Certificate& into) {
  double const power = term.traits().time == TermTraits::Time::maximum ? 0.5 : 1;
  double& estimate = into.estimates.narrow.*term.traits().narrow = 0;
  double& limit = into.upper_limits.narrow.*term.traits().narrow = 0;
  for (Estimate const& part : parts) {
    if (mean_of(part.by_scrambling) == 0) continue;
    estimate += std::pow(mean_of(part.by_scrambling), power);
    limit += std::pow(confidence_.upper_limit(part.by_scrambling), power) *
             (part.effective_points >= least_points ? 1 : doubt_margin);
  }
}

void Certifier::record(DefectTerm const& term, Measurement const& measurement, Certificate& into) {
  record_omissions(term, measurement.omissions, into);
  if (!measurement.narrow.empty()) record_narrow(term, measurement.narrow, into);
  if (auto const& layered = measurement.layered) {
    into.estimates.narrow.*term.traits().layered = mean_of(layered->by_scrambling);
    into.upper_limits.narrow.*term.traits().layered =
        confidence_.upper_limit(layered->by_scrambling) *
        (layered->effective_points >= least_points ? 1 : doubt_margin * doubt_margin);
  }
  auto const& defects = term.traits().defects;
  int const d = context_.analysis.dimension();
  for (std::size_t i = 0; i < measurement.estimates.size(); ++i) {
    auto const& [means, effective_points, worst, worst_values] = measurement.estimates[i];
    into.estimates.*defects[i] = mean_of(means);
    into.upper_limits.*defects[i] = confidence_.upper_limit(means);
    if (!(effective_points < least_points)) continue;
    auto const place =
        worst.points.begin() +
        d * (std::max_element(worst_values.begin(), worst_values.end()) - worst_values.begin());
    Doubt doubt{{},
                fmt::format("the variance of its estimate is too large to trust, since a few "
                            "points carry most of the residual, above all one near {}; the data "
                            "are too concentrated, or singular",
                            surveying::describe_place({place, place + d}, d))};
    doubt.size.*defects[i] = into.upper_limits.*defects[i];
    into.doubts.push_back(doubt);
  }
}

// The data are no polynomial, and may hold a pulse between the nodes. So the nodes are multiplied
// until the mismatch at random times stays below what they predict.
int Certifier::sufficient_nodes(Estimator& estimator, Ansatz const& ansatz, RandomStream random) {
  double const rounding =
      std::pow(value_rounding * (ansatz.amplitude + std::abs(ansatz.offset)), 2);
  int nodes = nodes_for_a_degree * ansatz.degree + fewest_nodes;
  for (int passed = 0; passed < node_trials && nodes < most_nodes; ++passed) {
    pause_();
    random = random.fork(0);
    std::vector<Download<>> parts;
    estimator.for_each_part(
        1, nodes + TimeRule::probes, random.fork(1), [&](Sample const& sample, Tiled const& rows) {
          parts.push_back(compare_probes(rows, sample.size(), nodes, between_nodes(ansatz, nodes)));
        });
    double at_nodes = 0;
    double excess = 0;
    for (auto const& part : parts) {
      at_nodes += part[0];
      excess += part[1];
    }
    if (excess <= harmless_excess * at_nodes + rounding) continue;
    nodes = std::min(node_growth * nodes, most_nodes);
    passed = -1;
  }
  return nodes;
}

// Samples alone fall short of a maximum, the more so the higher the dimension.
double Certifier::searched_maximum(Estimator& estimator, Slab const& slab, FacePoints const& starts,
                                   int times) {
  int const d = context_.analysis.dimension();
  auto const heights_at = [&](FacePoints const& at) {
    pause_();
    Sample sample;
    sample.resize(d, static_cast<int>(at.faces.size()));
    sample.points = points_to_device(at.points, d);
    copy_to_device(sample.faces, at.faces);
    // A step may lead off the face, along the surface of its solid.
    std::vector<double> weights(at.faces.size(), 1.0);
    Composite const* const composite = composite_of(context_.analysis.domain());
    for (std::size_t p = 0; composite != nullptr && p < weights.size(); ++p)
      weights[p] = composite->is_on_face(at.faces[p], &at.points[p * d]) ? 1 : 0;
    copy_to_device(sample.weights, weights);
    fill(sample.phases, 0.5);
    Tiled const rows = estimator.rows_at(slab, sample, times);
    return to_host(squares_by_point(rows, sample.size(), 0, rows.rows, true));
  };
  return climb(context_.analysis.domain(), starts, heights_at);
}

void Certifier::measure_maximum(Estimator& estimator, Slab const& slab, RandomStream random,
                                Certificate& into) {
  DefectTerm const& term = estimator.term();
  int const nodes = sufficient_nodes(estimator, slab.ansatz(), random.fork(0));
  double const factor = between_nodes(slab.ansatz(), nodes);
  bool const is_in_space = term.traits().is_maximum_in_space;
  int const times = nodes + TimeRule::probes;
  auto const measurement = estimator.measure({times, factor, is_in_space}, random.fork(1));
  if (!is_in_space) return record(term, measurement, into);
  record_omissions(term, measurement.omissions, into);
  auto const& [means, effective_points, worst, worst_values] = measurement.estimates.front();
  double largest = HUGE_VAL;
  if (std::isfinite(mean_of(means))) {
    largest = std::max(searched_maximum(estimator, slab, worst, times),
                       *std::max_element(worst_values.begin(), worst_values.end()));
  }
  Defect const defect = term.traits().defects.front();
  into.estimates.*defect = into.upper_limits.*defect =
                               search_margin * search_margin * factor * largest;
}

Certificate Certifier::certify(Slab const& slab, Sampler const& of_training, RandomStream random) {
  assert(slab.ansatz().length() == length_);
  if (!has_its_terms(context_.analysis, slab))
    throw std::logic_error("a slab lacks a term of the bound");
  // Parts of a certificate from different networks would bound none of them.
  auto const weights = slab.network().parameters();
  ranks::check_agreement(std::accumulate(weights.begin(), weights.end(), slab.ansatz().amplitude),
                         "their networks");
  auto const suggested = suggestions_of(of_training);
  Certificate certificate;
  std::uint32_t number = 0;
  for (Estimator& estimator : estimators_) {
    estimator.aim_at(slab, suggested);
    RandomStream const own = random.fork(number++);
    auto const time = estimator.term().traits().time;
    if (time == TermTraits::Time::maximum) {
      measure_maximum(estimator, slab, own, certificate);
    } else {
      int const times = time == TermTraits::Time::start ? 1 : times_per_point;
      record(estimator.term(), estimator.measure({times}, own), certificate);
    }
  }
  return certificate;
}

}  // namespace ekeland::majorant
