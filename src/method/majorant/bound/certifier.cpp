#include "method/majorant/certifier.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "method/majorant/climb.hpp"

namespace ekeland::majorant {
namespace {

constexpr int times_per_point = 4;
constexpr int most_points = 8192;
constexpr int climbers = 16;
// For maxima that a search has narrowly missed.
constexpr double search_margin = 1.1;

constexpr int most_nodes = 600;

// Between Chebyshev-Lobatto nodes, the square of a polynomial exceeds its largest nodal value by at
// most this factor (Ehlich and Zeller). Smooth data add a mode or two to those of the solution.
double between_nodes(Ansatz const& ansatz, int nodes) {
  return std::pow(std::cos(M_PI_2 * (ansatz.degree + 2) / (nodes - 1)), -2);
}

}  // namespace

Certifier::Certifier(Setting const& setting, Confidence& confidence)
    : setting_(setting),
      confidence_(confidence),
      interior_(interior_term(setting, Purpose::certificate)),
      jump_(jump_term(setting, Purpose::certificate)),
      flux_(flux_term(setting, Purpose::certificate)),
      mismatch_(mismatch_term(setting, Purpose::certificate)),
      interior_points_(setting.model.dimension() == 1 ? 256 : 544),
      jump_points_(interior_points_),
      flux_points_(setting.model.dimension() == 1 ? Sampler::granule : 544),
      mismatch_points_(flux_points_) {}

bool Certifier::refine(Certificate const& certificate) {
  bool has_refined = false;
  auto const refine_for = [&](std::initializer_list<Defect> defects, int& points) {
    bool const is_needed = std::any_of(defects.begin(), defects.end(), [&](Defect defect) {
      return certificate.doubtful.*defect > 0 ||
             certificate.upper_limits.*defect > 1.7 * certificate.estimates.*defect;
    });
    if (!is_needed || points >= most_points) return;
    points *= 4;
    has_refined = true;
  };
  refine_for({&Defects::residual, &Defects::gap}, interior_points_);
  refine_for({&Defects::jump}, jump_points_);
  refine_for({&Defects::flux}, flux_points_);
  refine_for({&Defects::mismatch}, mismatch_points_);
  return has_refined;
}

Tiled Certifier::rows_of(Term& term, Slab const& slab, Sample const& sample, int times) {
  term.place(slab, sample, times);
  term.evaluate(slab.network().parameters());
  Tiled const rows = rows_.tiled(term.rows_per_point(), sample.size());
  term.write_rows(rows);
  return rows;
}

void Certifier::measure(Term& term, std::array<Defect, 2> defects, int times, int points,
                        Certificate& into) {
  Sample sample;
  sample.resize(setting_.model.dimension(), points);
  std::array<std::vector<double>, 2> estimates;
  estimates.fill(std::vector<double>(scramblings));
  std::array<double, 2> squares{};
  int measured = 0;
  random_ = random_.fork(0);
  auto const own = ranks::share_of(scramblings);
  for (int scrambling = own.begin; scrambling < own.begin + own.size; ++scrambling) {
    sampler_->draw(sample, random_.fork(scrambling + 1), term.faces());
    Tiled const rows = rows_of(term, *slab_, sample, times);
    int const bounds[] = {0, term.leading_rows(), rows.rows};
    for (measured = 0; measured < 2 && bounds[measured] < rows.rows; ++measured) {
      auto const moments = moments_of(rows, points, bounds[measured], bounds[measured + 1],
                                      &term == mismatch_.get());
      estimates[measured][scrambling] = moments.sum;
      squares[measured] += moments.sum_of_squares;
    }
  }
  measured = static_cast<int>(ranks::largest(measured));
  for (int i = 0; i < measured; ++i) {
    ranks::sum(estimates[i].data(), estimates[i].size());
    squares[i] = ranks::sum(squares[i]);
    double const sum = std::accumulate(estimates[i].begin(), estimates[i].end(), 0.0);
    into.estimates.*defects[i] = sum / scramblings;
    into.upper_limits.*defects[i] = confidence_.upper_limit(estimates[i]);
    if (sum * sum < least_effective_points * squares[i]) {
      into.doubtful.*defects[i] = into.upper_limits.*defects[i];
    }
  }
}

// The data are no polynomial, and may hold a pulse between the nodes. So the nodes are multiplied
// until the mismatch at random times stays below what they predict.
int Certifier::sufficient_nodes() {
  Sample sample;
  sample.resize(setting_.model.dimension(), 544);
  Vector<double> const squares("ekeland::majorant::largest_squares", sample.size());
  auto const& ansatz = slab_->ansatz();
  double const rounding = std::pow(1e-13 * (ansatz.amplitude + std::abs(ansatz.offset)), 2);
  int nodes = 3 * ansatz.degree + 8;
  for (int passed = 0; passed < 4 && nodes < most_nodes; ++passed) {
    random_ = random_.fork(0);
    sampler_->draw(sample, random_.fork(1), mismatch_->faces());
    Tiled const rows = rows_of(*mismatch_, *slab_, sample, nodes + TimeRule::probes);
    double const at_nodes = moments_of(rows, sample.size(), 0, nodes, true, squares).sum;
    auto const predicted = to_host(squares);
    moments_of(rows, sample.size(), nodes, rows.rows, true, squares);
    auto const probed = to_host(squares);
    double excess = 0;
    for (std::size_t p = 0; p < probed.size(); ++p) {
      excess += std::max(probed[p] - between_nodes(ansatz, nodes) * predicted[p], 0.0);
    }
    if (excess <= 1e-3 * at_nodes + rounding) continue;
    nodes = std::min(3 * nodes, most_nodes);
    passed = -1;
  }
  return nodes;
}

// Samples alone fall short of a maximum, the more so the higher the dimension.
double Certifier::searched_mismatch(int times, int points) {
  int const d = setting_.model.dimension();
  auto const heights_at = [&](FacePoints const& at) {
    std::size_t const count = at.faces.size();
    Sample sample;
    sample.resize(d, static_cast<int>(count));
    sample.points = points_to_device(at.points, d);
    copy_to_device(sample.faces, at.faces);
    Kokkos::deep_copy(sample.weights, 1.0);
    Kokkos::deep_copy(sample.phases, 0.5);
    Tiled const rows = rows_of(*mismatch_, *slab_, sample, times);
    moments_of(rows, sample.size(), 0, rows.rows, true, sample.phases);
    return to_host(sample.phases);
  };
  Sample sample;
  sample.resize(d, points);
  FacePoints starts;
  random_ = random_.fork(0);
  for (int climber = 1; climber <= climbers; ++climber) {
    sampler_->draw(sample, random_.fork(climber), mismatch_->faces());
    auto const faces = to_host(sample.faces);
    FacePoints const drawn{points_to_host(sample.points), {faces.begin(), faces.end()}};
    auto const heights = heights_at(drawn);
    if (!std::isfinite(std::accumulate(heights.begin(), heights.end(), 0.0))) return HUGE_VAL;
    auto const worst = std::max_element(heights.begin(), heights.end()) - heights.begin();
    starts.points.insert(starts.points.end(), drawn.points.begin() + worst * d,
                         drawn.points.begin() + (worst + 1) * d);
    starts.faces.push_back(drawn.faces[worst]);
  }
  return search_margin * search_margin * climb(setting_.model.domain(), starts, heights_at);
}

Certificate Certifier::certify(Slab const& slab, Sampler const& sampler, RandomStream random) {
  auto const& model = setting_.model;
  slab_ = &slab;
  sampler_ = &sampler;
  random_ = random;
  // Parts of a certificate from different networks would bound none of them.
  auto const weights = to_host(slab.network().parameters());
  ranks::check_agreement(std::accumulate(weights.begin(), weights.end(), slab.ansatz().amplitude),
                         "their networks");
  Certificate certificate;
  measure(*interior_, {&Defects::residual, &Defects::gap}, times_per_point, interior_points_,
          certificate);
  measure(*jump_, {&Defects::jump, &Defects::plain_jump}, 1, jump_points_, certificate);
  if (!model.flux_faces.empty())
    measure(*flux_, {&Defects::flux}, times_per_point, flux_points_, certificate);
  if (model.mismatch == Mismatch::none) return certificate;
  int const nodes = sufficient_nodes();
  int const times = nodes + TimeRule::probes;
  // The work space grows with the points times the nodes.
  mismatch_points_ = std::min(mismatch_points_, round_up(300000 / times, Sampler::granule));
  if (model.mismatch == Mismatch::integral)
    measure(*mismatch_, {&Defects::mismatch}, times, mismatch_points_, certificate);
  if (model.mismatch == Mismatch::maximum) {
    certificate.estimates.mismatch = certificate.upper_limits.mismatch =
        searched_mismatch(times, mismatch_points_);
  }
  for (Defects* defects :
       {&certificate.upper_limits, &certificate.estimates, &certificate.doubtful}) {
    defects->mismatch *= between_nodes(slab.ansatz(), nodes);
  }
  return certificate;
}

std::vector<double> Certifier::interior_masses(Slab const& slab, Sample const& sample) {
  Tiled const rows = rows_of(*interior_, slab, sample, 2);
  Vector<double> const by_point("ekeland::majorant::masses", sample.size());
  moments_of(rows, sample.size(), 0, interior_->leading_rows(), false, by_point);
  auto masses = to_host(by_point);
  moments_of(rows, sample.size(), interior_->leading_rows(), rows.rows, false, by_point);
  auto const of_gap = to_host(by_point);
  for (std::size_t p = 0; p < masses.size(); ++p) {
    masses[p] = setting_.loss_weights.residual * masses[p] + setting_.loss_weights.gap * of_gap[p];
  }
  return masses;
}

}  // namespace ekeland::majorant
