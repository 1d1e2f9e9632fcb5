#include "method/majorant/bound/estimator.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "ekeland/core/ranks.hpp"

namespace ekeland::majorant {
namespace {

constexpr int refinement = 4;
constexpr int most_blocks = refinement * refinement;
// The work space grows with the points, and with the points times their times.
constexpr int most_points_at_once = 4104;
constexpr int most_sites_at_once = 300000;
// Inside the domain, the defects of a slab spread over this share of the distance that heat covers.
constexpr double width_of_defects = 0.3;

// For a term on faces whose largest square in time counts.
Vector<double> over_density_on_faces(Vector<double> const& squares, Sample const& sample,
                                     Vector<FaceData> const& faces, CellDensity const& density) {
  auto values = unset_vector<double>("ekeland::majorant::narrow_squares", squares.size());
  Kokkos::parallel_for(
      "ekeland::majorant::narrow_squares", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        int const face = sample.faces(p);
        values(p) =
            squares(p) * faces(face).area_over_volume /
            density.along_face(Geometry::axis_of_pair(face), Column<double>(sample.points, p));
      });
  return values;
}

// The squares have Hardy's weight already. Its inverse and the term for the cells add up.
Vector<double> discounted_in_layers(Vector<double> const& squares, Sample const& sample,
                                    TermContext const& context, Vector<double> const& discounts,
                                    CellDensity const& density) {
  auto const diffusivities =
      to_device<double>("ekeland::majorant::diffusivities", context.analysis.least_diffusivity);
  double const layer_discount = context.norms.layer_discount;
  auto values = unset_vector<double>("ekeland::majorant::layered_squares", squares.size());
  Kokkos::parallel_for(
      "ekeland::majorant::layered_squares", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        double narrowness = 0;
        for (int axis = 0; axis < sample.points.extent_int(0); ++axis)
          narrowness += sqrt(diffusivities(axis)) * density.at(axis, sample.points(axis, p));
        values(p) = squares(p) / (1 + discounts(p) * layer_discount * narrowness);
      });
  return values;
}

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
  bool const is_layered =
      traits.layered != nullptr && context_.norms.layer_discount > 0 && density.axis_count() > 0;
  int narrow_sums = context_.analysis.is_plain_diffusion ? 1 : 0;
  if (traits.time == TermTraits::Time::maximum)
    narrow_sums *= density.axis_count() > 1 ? context_.analysis.domain().face_count() : 0;
  std::vector<PooledSums> sums;
  while (sums.size() < traits.defects.size()) sums.emplace_back(1, context_.analysis.dimension());
  pool_ =
      &pools_
           .try_emplace(slab.network().parameters(), Pool{unseen, sums, PooledSums(narrow_sums),
                                                          PooledSums(is_layered ? 1 : 0), density})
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
  auto const times = unset_vector<double>("ekeland::majorant::times",
                                          static_cast<std::size_t>(sample.size()) * rule.times);
  term_->sites().copy_times(times);
  pool_->coverage.add({sample, 1.0 * blocks_, times,
                       rule.times - (rule.maximum_factor ? TimeRule::probes : 0), term_->data()});

  int const bounds[] = {0, term_->leading_rows(), rows.rows};
  for (std::size_t i = 0; i < pool_->sums.size(); ++i) {
    auto const squares = squares_by_point(rows, sample.size(), bounds[i], bounds[i + 1],
                                          rule.maximum_factor.has_value());
    pool_->sums[i].add(scrambling, sample, squares, blocks_ * rule.maximum_factor.value_or(1));
    pool_->sums[i].seek_worst(scrambling, sample, squares, rule.seeks_largest_defect ? 1 : blocks_,
                              rule.seeks_largest_defect);
    if (i == 0 && !pool_->narrow.is_empty()) add_narrow(rule, scrambling, sample, squares);
    if (i == 0 && !pool_->layered.is_empty()) {
      pool_->layered.add(
          scrambling, sample,
          discounted_in_layers(squares, sample, context_, term_->discounts(), pool_->density),
          blocks_);
    }
  }
}

void Estimator::add_narrow(Rule const& rule, int scrambling, Sample const& sample,
                           Vector<double> const& squares) const {
  if (!rule.maximum_factor)
    return pool_->narrow.add(scrambling, sample, term_->absolute_values(), blocks_);
  pool_->narrow.add(scrambling, sample,
                    over_density_on_faces(squares, sample, context_.problem.faces, pool_->density),
                    blocks_ * *rule.maximum_factor);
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
  for (auto const& sums : pool_->sums)
    measurement.estimates.push_back(sums.estimates(pool_->blocks).front());
  measurement.narrow = pool_->narrow.estimates(pool_->blocks);
  if (!pool_->layered.is_empty())
    measurement.layered = pool_->layered.estimates(pool_->blocks).front();
  return measurement;
}

}  // namespace ekeland::majorant
