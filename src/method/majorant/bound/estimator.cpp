#include "method/majorant/bound/estimator.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "ekeland/core/ranks.hpp"
#include "ekeland/geometry/uniform_points.hpp"

namespace ekeland::majorant {
namespace {

constexpr int refinement = 4;
constexpr int most_blocks = refinement * refinement;
// The work space grows with the points, and with the points times their times.
constexpr int most_points_at_once = 4104;
constexpr int most_sites_at_once = 300000;
// Inside the domain, the defects of a slab spread over this share of the distance that heat covers.
constexpr double width_of_defects = 0.3;

}  // namespace

Estimator::Estimator(TermContext const& context, std::unique_ptr<DefectTerm> term, double start,
                     double end, std::function<void()> pause)
    : context_(context),
      term_(std::move(term)),
      data_(context.analysis, term_->traits().data, term_->traits().faces, start,
            term_->traits().time == TermTraits::Time::start ? start : end),
      pause_(std::move(pause)) {}

void Estimator::aim_at(Slab const& slab, std::vector<Component> const& suggested) {
  slab_ = &slab;
  auto const& traits = term_->traits();
  std::vector<Slab const*> slabs{&slab};
  if (traits.time == TermTraits::Time::start && context_.previous != nullptr)
    slabs.push_back(context_.previous);
  NetworkLandmarks const network(context_.analysis, slabs, data_.faces);
  auto components = data_.components;
  components.insert(components.end(), network.components.begin(), network.components.end());
  add_trains(context_.analysis.capacity_densities, slabs, components);
  components.insert(components.end(), suggested.begin(), suggested.end());
  mixture_.emplace(context_.analysis.domain(), std::move(components));

  Coverage const unseen(context_.analysis, data_, network.planes,
                        traits.has_derivatives ? slab.shared_network() : nullptr);
  std::vector<double> least_widths;
  for (double const diffusivity : context_.analysis.typical_diffusivity) {
    least_widths.push_back(traits.layered == nullptr
                               ? 0
                               : width_of_defects *
                                     std::sqrt(diffusivity * slab.ansatz().length()));
  }
  CellDensity const density(slab.network().cell_edges(), least_widths);
  std::optional<Sums> layered;
  if (traits.layered != nullptr && context_.norms.layer_discount > 0 && density.axis_count() > 0)
    layered = Sums{};
  int narrow_sums = context_.analysis.is_plain_diffusion ? 1 : 0;
  if (traits.time == TermTraits::Time::maximum)
    narrow_sums *= density.axis_count() > 1 ? context_.analysis.domain().face_count() : 0;
  pool_ = &pools_
               .try_emplace(slab.network().parameters(),
                            Pool{unseen, std::vector<Sums>(traits.defects.size()),
                                 std::vector<Sums>(narrow_sums), layered, density})
               .first->second;
}

bool Estimator::refine() {
  if (blocks_ == most_blocks) return false;
  blocks_ *= refinement;
  return true;
}

Tiled Estimator::rows_at(Slab const& slab, Sample const& sample, int times) {
  term_->place(slab, sample, times);
  term_->evaluate();
  Tiled const rows = rows_.tiled(term_->rows_per_point(), sample.size());
  term_->write_rows(rows);
  return rows;
}

void Estimator::for_each_part(int blocks, int times, RandomStream random,
                              std::function<void(Sample const&, Tiled const&)> const& visit) {
  int const count = blocks * mixture_->block_size();
  int const most = std::min(most_points_at_once, round_up(most_sites_at_once / times, tile_points));
  for (int first = 0; first < count; first += most) {
    sample_.resize(context_.analysis.dimension(), std::min(most, count - first));
    mixture_->draw_part(sample_, first, count, random, term_->faces());
    visit(sample_, rows_at(*slab_, sample_, times));
  }
}

// Each draw counts by its number of blocks, which was settled before it was made.
void Estimator::add(Rule const& rule, int scrambling, Sample const& sample, Tiled const& rows) {
  std::size_t const d = context_.analysis.dimension();
  auto const times = by_point_.vector(static_cast<std::size_t>(sample.size()) * rule.times);
  term_->sites().copy_times(times);
  DrawnPoints drawn{points_to_host(sample.points),
                    to_host(sample.weights),
                    to_host(sample.faces),
                    to_host(times),
                    rule.times - (rule.maximum_factor ? TimeRule::probes : 0),
                    to_host(term_->data())};
  for (double& weight : drawn.weights) weight *= blocks_;
  pool_->coverage.add(drawn);

  int const bounds[] = {0, term_->leading_rows(), rows.rows};
  double const factor = blocks_ * rule.maximum_factor.value_or(1);
  for (std::size_t i = 0; i < pool_->sums.size(); ++i) {
    Sums& sums = pool_->sums[i];
    auto const by_point = by_point_.vector(sample.size());
    auto const own = square_sums(rows, sample.size(), bounds[i], bounds[i + 1],
                                 rule.maximum_factor.has_value(), by_point);
    sums.by_scrambling[scrambling] += factor * own.sum;
    sums.squares += factor * factor * own.sum_of_squares;
    sums.worst.resize(scramblings * (d + 2));
    double* const worst = &sums.worst[scrambling * (d + 2)];
    auto const squares = to_host(by_point);
    if (i == 0 && !pool_->narrow.empty()) add_narrow(rule, scrambling, drawn, squares);
    if (i == 0 && pool_->layered) add_layered(scrambling, drawn, squares);
    for (std::size_t p = 0; p < squares.size(); ++p) {
      double const value =
          blocks_ * squares[p] / (rule.seeks_largest_defect ? drawn.weights[p] : 1);
      if (!(value >= worst[0])) continue;
      worst[0] = value;
      worst[1] = drawn.faces[p];
      std::copy_n(&drawn.points[p * d], d, worst + 2);
    }
  }
}

void Estimator::add_narrow(Rule const& rule, int scrambling, DrawnPoints const& drawn,
                           std::vector<double> const& squares) {
  auto const& domain = context_.analysis.domain();
  auto values = rule.maximum_factor ? squares : to_host(term_->absolute_values());
  for (std::size_t p = 0; p < values.size(); ++p) {
    int const face = rule.maximum_factor ? static_cast<int>(drawn.faces[p]) : 0;
    double value = blocks_ * values[p];
    if (rule.maximum_factor) {
      value *= *rule.maximum_factor * domain.face_area_over_volume(face) /
               pool_->density.along_face(Geometry::axis_of_pair(face),
                                         &drawn.points[p * domain.dimension()]);
    }
    pool_->narrow[face].by_scrambling[scrambling] += value;
    pool_->narrow[face].squares += value * value;
  }
}

// The squares have Hardy's weight already. Its inverse and the term for the cells add up.
void Estimator::add_layered(int scrambling, DrawnPoints const& drawn,
                            std::vector<double> const& squares) {
  auto const& diffusivities = context_.analysis.least_diffusivity;
  int const d = context_.analysis.dimension();
  auto const discounts = to_host(term_->discounts());
  for (std::size_t p = 0; p < squares.size(); ++p) {
    double narrowness = 0;
    for (int axis = 0; axis < d; ++axis)
      narrowness +=
          std::sqrt(diffusivities[axis]) * pool_->density.at(axis, drawn.points[p * d + axis]);
    double const value =
        blocks_ * squares[p] / (1 + discounts[p] * context_.norms.layer_discount * narrowness);
    pool_->layered->by_scrambling[scrambling] += value;
    pool_->layered->squares += value * value;
  }
}

Estimate Estimator::of_all_ranks(Sums sums) const {
  std::size_t const stride = context_.analysis.dimension() + 2;
  sums.worst.resize(scramblings * stride);
  ranks::sum(sums.by_scrambling.data(), scramblings);
  ranks::sum(sums.worst.data(), sums.worst.size());
  double const squares = ranks::sum(sums.squares);
  double const total = std::accumulate(sums.by_scrambling.begin(), sums.by_scrambling.end(), 0.0);
  Estimate estimate{sums.by_scrambling, squares == 0 ? HUGE_VAL : total * total / squares, {}, {}};
  for (double& mean : estimate.by_scrambling) mean /= pool_->blocks;
  for (auto worst = sums.worst.begin(); worst != sums.worst.end(); worst += stride) {
    estimate.worst_values.push_back(worst[0]);
    estimate.worst.faces.push_back(static_cast<int>(worst[1]));
    estimate.worst.points.insert(estimate.worst.points.end(), worst + 2, worst + stride);
  }
  return estimate;
}

Measurement Estimator::measure(Rule const& rule, RandomStream random) {
  assert(pool_ != nullptr);
  auto const own = ranks::share_of(scramblings);
  for (int turn = 0; turn < blocks_of(scramblings, ranks::count()); ++turn) {
    pause_();
    if (turn >= own.size) continue;
    int const scrambling = own.begin + turn;
    for_each_part(
        blocks_, rule.times, random.fork(scrambling),
        [&](Sample const& sample, Tiled const& rows) { add(rule, scrambling, sample, rows); });
  }
  pool_->blocks += blocks_;
  Measurement measurement{
      {},
      {},
      {},
      pool_->coverage.omissions(scramblings * pool_->blocks * data_.components[0].points)};
  for (Sums const& sums : pool_->sums) measurement.estimates.push_back(of_all_ranks(sums));
  for (Sums const& sums : pool_->narrow) measurement.narrow.push_back(of_all_ranks(sums));
  if (pool_->layered) measurement.layered = of_all_ranks(*pool_->layered);
  return measurement;
}

}  // namespace ekeland::majorant
