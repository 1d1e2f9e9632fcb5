#include "method/majorant/bound/certifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/uniform_points.hpp"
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

constexpr int most_nodes = 600;

// Between Chebyshev-Lobatto nodes, the square of a polynomial exceeds its largest nodal value by at
// most this factor (Ehlich and Zeller). Smooth data add a mode or two to those of the solution.
double between_nodes(Ansatz const& ansatz, int nodes) {
  return std::pow(std::cos(M_PI_2 * (ansatz.degree + 2) / (nodes - 1)), -2);
}

// The first component is uniform, and the certificate has such points of its own.
std::vector<Component> suggestions_of(Sampler const& sampler) {
  auto const& all = sampler.mixture().components();
  std::vector<Component> components(all.begin() + 1, all.end());
  for (Component& component : components) component.points *= suggested_points;
  return components;
}

std::vector<Datum> data_of_jump(Setting const& setting) {
  if (setting.previous != nullptr) return {};
  return {Datum::initial_condition};
}

}  // namespace

Defects Certificate::doubtful() const {
  Defects sum;
  for (Defect const defect : all_defects) {
    for (Doubt const& doubt : doubts) sum.*defect += doubt.size.*defect;
  }
  return sum;
}

Certifier::Certifier(Setting const& setting, double start, double end, Confidence& confidence,
                     std::function<void()> const& pause)
    : setting_(setting),
      length_(end - start),
      confidence_(confidence),
      pause_(pause),
      interior_(setting, interior_term(setting, Purpose::certificate),
                {setting.model, {Datum::source, Datum::conductivity}, {}, start, end}, pause),
      jump_(setting, jump_term(setting, Purpose::certificate),
            {setting.model, data_of_jump(setting), {}, start, start}, pause) {
  auto const& model = setting.model;
  if (!model.flux_faces.empty()) {
    flux_.emplace(setting, flux_term(setting, Purpose::certificate),
                  DataLandmarks(model, {Datum::boundary}, model.flux_faces, start, end), pause);
  }
  if (model.mismatch != Mismatch::none) {
    mismatch_.emplace(setting, mismatch_term(setting, Purpose::certificate),
                      DataLandmarks(model, {Datum::boundary}, model.dirichlet_faces, start, end),
                      pause);
  }
}

bool Certifier::refine(Certificate const& certificate) {
  Defects const doubtful = certificate.doubtful();
  auto const is_needed = [&](Defect defect) {
    return doubtful.*defect > 0 ||
           certificate.upper_limits.*defect > wide_limit * certificate.estimates.*defect;
  };
  bool has_refined = false;
  if (is_needed(&Defects::residual) || is_needed(&Defects::gap)) has_refined |= interior_.refine();
  if (is_needed(&Defects::jump) || is_needed(&Defects::plain_jump)) has_refined |= jump_.refine();
  if (is_needed(&Defects::flux)) has_refined |= flux_->refine();
  if (is_needed(&Defects::mismatch)) has_refined |= mismatch_->refine();
  return has_refined;
}

// From the units of a datum to those of its defect.
double Certifier::size_of(Omission const& omission, Defect defect) const {
  auto const& problem = setting_.model.problem;
  if (std::isinf(omission.mean_square)) return HUGE_VAL;
  if (defect == &Defects::residual)
    return length_ * omission.mean_square / std::pow(problem.capacity, 2);
  if (defect == &Defects::flux) {
    auto const& condition = problem.condition_on(omission.face);
    double const inflow = condition.type == BoundaryType::robin ? condition.coefficient : 1;
    return length_ * problem.domain.face_area_over_volume(omission.face) * omission.mean_square *
           std::pow(inflow / problem.capacity, 2);
  }
  bool const is_maximum =
      defect == &Defects::mismatch && setting_.model.mismatch == Mismatch::maximum;
  return is_maximum ? omission.height * omission.height : omission.mean_square;
}

void Certifier::record_omissions(std::vector<Omission> const& omissions,
                                 std::vector<Defect> const& defects, Certificate& into) const {
  for (Omission const& omission : omissions) {
    Doubt doubt{{}, omission.reason};
    for (Defect const defect : defects) {
      // The gap holds no datum but the conductivity, and that already spoils the residual.
      if (defect != &Defects::gap) doubt.size.*defect = size_of(omission, defect);
    }
    into.doubts.push_back(doubt);
  }
}

void Certifier::record(Measurement const& measurement, std::vector<Defect> const& defects,
                       Certificate& into) {
  record_omissions(measurement.omissions, defects, into);
  int const d = setting_.model.dimension();
  for (std::size_t i = 0; i < measurement.estimates.size(); ++i) {
    auto const& [means, effective_points, worst, worst_values] = measurement.estimates[i];
    into.estimates.*defects[i] = std::accumulate(means.begin(), means.end(), 0.0) / scramblings;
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
int Certifier::sufficient_nodes(Ansatz const& ansatz, RandomStream random) {
  double const rounding = std::pow(1e-13 * (ansatz.amplitude + std::abs(ansatz.offset)), 2);
  int nodes = 3 * ansatz.degree + 8;
  for (int passed = 0; passed < 4 && nodes < most_nodes; ++passed) {
    pause_();
    random = random.fork(0);
    double at_nodes = 0;
    double excess = 0;
    auto const compare = [&](Sample const& sample, Tiled const& rows) {
      Vector<double> const squares("ekeland::majorant::largest_squares", sample.size());
      at_nodes += moments_of(rows, sample.size(), 0, nodes, true, squares).sum;
      auto const predicted = to_host(squares);
      moments_of(rows, sample.size(), nodes, rows.rows, true, squares);
      auto const probed = to_host(squares);
      for (std::size_t p = 0; p < probed.size(); ++p) {
        excess += std::max(probed[p] - between_nodes(ansatz, nodes) * predicted[p], 0.0);
      }
    };
    mismatch_->for_each_part(1, nodes + TimeRule::probes, random.fork(1), compare);
    if (excess <= 1e-3 * at_nodes + rounding) continue;
    nodes = std::min(3 * nodes, most_nodes);
    passed = -1;
  }
  return nodes;
}

// Samples alone fall short of a maximum, the more so the higher the dimension.
double Certifier::searched_mismatch(Slab const& slab, FacePoints const& starts, int times) {
  int const d = setting_.model.dimension();
  auto const heights_at = [&](FacePoints const& at) {
    pause_();
    Sample sample;
    sample.resize(d, static_cast<int>(at.faces.size()));
    sample.points = points_to_device(at.points, d);
    copy_to_device(sample.faces, at.faces);
    Kokkos::deep_copy(sample.weights, 1.0);
    Kokkos::deep_copy(sample.phases, 0.5);
    Tiled const rows = mismatch_->rows_at(slab, sample, times);
    moments_of(rows, sample.size(), 0, rows.rows, true, sample.phases);
    return to_host(sample.phases);
  };
  return climb(setting_.model.domain(), starts, heights_at);
}

void Certifier::measure_mismatch(Slab const& slab, RandomStream random, Certificate& into) {
  int const nodes = sufficient_nodes(slab.ansatz(), random.fork(0));
  double const factor = between_nodes(slab.ansatz(), nodes);
  bool const is_maximum = setting_.model.mismatch == Mismatch::maximum;
  int const times = nodes + TimeRule::probes;
  auto const measurement = mismatch_->measure({times, factor, is_maximum}, random.fork(1));
  if (!is_maximum) return record(measurement, {&Defects::mismatch}, into);
  record_omissions(measurement.omissions, {&Defects::mismatch}, into);
  auto const& [means, effective_points, worst, worst_values] = measurement.estimates.front();
  double largest = HUGE_VAL;
  if (std::isfinite(std::accumulate(means.begin(), means.end(), 0.0))) {
    largest = std::max(searched_mismatch(slab, worst, times),
                       *std::max_element(worst_values.begin(), worst_values.end()));
  }
  into.estimates.mismatch = into.upper_limits.mismatch =
      search_margin * search_margin * factor * largest;
}

Certificate Certifier::certify(Slab const& slab, Sampler const& of_training, RandomStream random) {
  // Parts of a certificate from different networks would bound none of them.
  auto const weights = to_host(slab.network().parameters());
  ranks::check_agreement(std::accumulate(weights.begin(), weights.end(), slab.ansatz().amplitude),
                         "their networks");
  auto const suggested = suggestions_of(of_training);
  Certificate certificate;
  std::uint32_t term = 0;
  jump_.aim_at(slab, suggested);
  record(jump_.measure({1}, random.fork(term++)), {&Defects::jump, &Defects::plain_jump},
         certificate);
  interior_.aim_at(slab, suggested);
  record(interior_.measure({times_per_point}, random.fork(term++)),
         {&Defects::residual, &Defects::gap}, certificate);
  if (flux_) {
    flux_->aim_at(slab, suggested);
    record(flux_->measure({times_per_point}, random.fork(term++)), {&Defects::flux}, certificate);
  }
  if (mismatch_) {
    mismatch_->aim_at(slab, suggested);
    measure_mismatch(slab, random.fork(term), certificate);
  }
  return certificate;
}

std::vector<double> Certifier::interior_masses(Slab const& slab, Sample const& sample) {
  Tiled const rows = interior_.rows_at(slab, sample, 2);
  Vector<double> const by_point("ekeland::majorant::masses", sample.size());
  moments_of(rows, sample.size(), 0, interior_.leading_rows(), false, by_point);
  auto masses = to_host(by_point);
  moments_of(rows, sample.size(), interior_.leading_rows(), rows.rows, false, by_point);
  auto const of_gap = to_host(by_point);
  for (std::size_t p = 0; p < masses.size(); ++p) {
    masses[p] = setting_.loss_weights.residual * masses[p] + setting_.loss_weights.gap * of_gap[p];
  }
  return masses;
}

}  // namespace ekeland::majorant
