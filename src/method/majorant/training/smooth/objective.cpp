#include "method/majorant/training/smooth/objective.hpp"

#include <algorithm>
#include <cmath>

#include <utility>
#include "ekeland/core/dense.hpp"
#include "ekeland/core/ranks.hpp"
#include "method/majorant/training/thresholds.hpp"

namespace ekeland::majorant {
namespace {

// Deep enough for the rank update to run at full speed; a GPU needs more to be busy.
constexpr int rows_per_tile = EKELAND_GPU ? 8192 : 768;
constexpr std::size_t most_tile_entries = std::size_t{1} << 24;

Defects of_all_ranks(Defects const& own) {
  std::vector<double> sums;
  for (Defect const defect : all_defects) sums.push_back(own.*defect);
  ranks::sum(sums.data(), sums.size());
  Defects all;
  for (std::size_t i = 0; i < sums.size(); ++i) all.*all_defects[i] = sums[i];
  return all;
}

// The share of the loss that a term has, in steps.
double urgency_of(DefectTerm const& term, Defects const& loss) {
  double own = 0;
  for (Defect const defect : term.traits().defects) own += loss.*defect;
  if (!(own > 0 && std::isfinite(own))) return 0;
  return std::round(thresholds::loss_steps * own / loss.total()) / thresholds::loss_steps;
}

}  // namespace

Objective::Part Objective::part_for(std::unique_ptr<DefectTerm> term, int dimension) {
  TermTraits const traits = term->traits();
  if (traits.time == TermTraits::Time::start)
    return {std::move(term), thresholds::share_of_start, 1, 1};
  if (traits.faces.empty()) {
    int const further_rows = traits.defects.size() > 1 ? dimension : 0;
    int const times = further_rows > 1 ? 1 : 2;
    double const rows = times * (1 + thresholds::worth_of_further_rows * further_rows);
    return {std::move(term), thresholds::share_of_interior / rows, rows, times};
  }
  double const share = dimension == 1 ? thresholds::share_of_ends : thresholds::share_of_faces;
  int const times = dimension > thresholds::most_dimension_for_two_times ? 1 : 2;
  return {std::move(term), share / times, 1.0 * times, times};
}

Objective::Objective(TermContext const& context) : context_(context) {
  for (auto& term : terms_of(context, Purpose::training))
    parts_.push_back(part_for(std::move(term), context.analysis.dimension()));
  // Every time would give the same rows.
  for (Part& part : parts_) {
    if (!context.analysis.problem.is_steady) break;
    part.share *= part.times;
    part.rows_per_point /= part.times;
    part.times = 1;
  }
}

void Objective::draw(SmoothSlab const& slab, Sampler const& sampler, RandomStream random, int rows,
                     Defects const& recent_loss) {
  slab_ = slab;
  bool const fits_start = slab.ansatz().degree == 0 && !context_.analysis.problem.is_steady;
  active_parts_ = fits_start ? 1 : parts_.size();
  row_count_ = 0;
  own_first_loss_.clear();
  bool const follows_loss = recent_loss.total() > 0 && context_.analysis.dimension() > 1;
  double const shifted = follows_loss ? thresholds::share_following_loss : 0;
  for (std::size_t i = 0; i < active_parts_; ++i) {
    Part& part = parts_[i];
    double const share = (1 - shifted) * part.share +
                         shifted * urgency_of(*part.term, recent_loss) / part.rows_per_point;
    int const points = static_cast<int>(rows * (fits_start ? 1 : share));
    int const count =
        round_up(std::max(points, thresholds::least_points_of_a_term), Sampler::granule);
    auto const own_points = ranks::share_of(count, tile_points);
    part.sample.resize(context_.analysis.dimension(), own_points.size);
    sampler.draw_part(part.sample, own_points.begin, count, random.fork(i), part.term->faces());
    part.term->place(*slab_, part.sample, part.times);
    part.first_row = row_count_;
    row_count_ += part.term->point_count() * part.term->rows_per_point();
  }
}

void Objective::evaluate(DefectTerm& term, Vector<double> const& parameters) const {
  term.evaluate([&](NetworkBatch const& batch, Tiled const& outputs) {
    slab_->kernels().evaluate(parameters, batch, outputs);
  });
}

void Objective::residuals(Vector<double> const& parameters, Vector<double> const& rows) {
  bool const is_first = own_first_loss_.empty();
  for (std::size_t i = 0; i < active_parts_; ++i) {
    DefectTerm& term = *parts_[i].term;
    Tiled const own{rows.data() + parts_[i].first_row, term.rows_per_point()};
    evaluate(term, parameters);
    term.write_rows(own);
    if (!is_first) continue;
    int const points = term.point_count();
    auto const& defects = term.traits().defects;
    own_first_loss_.emplace_back(defects.front(),
                                 sum_of_squares(own, points, 0, term.leading_rows()));
    if (own.rows > term.leading_rows())
      own_first_loss_.emplace_back(defects.back(),
                                   sum_of_squares(own, points, term.leading_rows(), own.rows));
  }
}

Defects Objective::first_loss() const {
  Defects own;
  for (auto const& [defect, sum] : own_first_loss_) own.*defect = sum[0];
  return of_all_ranks(own);
}

double Objective::loss() {
  auto const rows = rows_.vector(row_count_);
  residuals(slab_->kernels().parameters(), rows);
  return ranks::sum(dense::dot(rows, rows));
}

void Objective::visit_tiles(Part const& part, Vector<double> const& parameters, int active,
                            Tiled const& multipliers, TileVisitor const& visit) {
  DefectTerm& term = *part.term;
  // The seeds of a linear problem do not depend on the outputs.
  if (!context_.analysis.is_linear()) evaluate(term, parameters);
  int const rows = multipliers.data != nullptr ? 1 : term.rows_per_point();
  int const seed_rows = rows * term.sites().view().outputs.rows;
  int const height = std::min<std::size_t>(rows_per_tile, most_tile_entries / active);
  // An odd number of tiles keeps the columns from falling into the same cache sets.
  int const chunk = (height / (rows * tile_points) | 1) * tile_points;
  for (int first = 0; first < term.point_count(); first += chunk) {
    int const count = std::min(chunk, term.point_count() - first);
    auto const seed_memory = seeds_.vector(static_cast<std::size_t>(seed_rows) * count);
    fill(seed_memory, 0.0);
    Tiled const seeds{seed_memory.data(), seed_rows};
    term.add_seeds({seeds, first, multipliers}, count);
    Matrix<double> const tile(
        jacobian_.vector(static_cast<std::size_t>(active) * count * rows).data(), active,
        count * rows);
    slab_->kernels().differentiate(parameters, term.sites().batch(first, count), seeds, tile);
    visit(part.first_row + first * rows, tile);
  }
}

void Objective::visit_jacobian(Vector<double> const& parameters, int active,
                               TileVisitor const& visit) {
  for (std::size_t i = 0; i < active_parts_; ++i)
    visit_tiles(parts_[i], parameters, active, {}, visit);
}

void Objective::pull_back(Vector<double> const& parameters, Vector<double> const& rows,
                          Vector<double> const& product) {
  fill(product, 0.0);
  for (std::size_t i = 0; i < active_parts_; ++i) {
    Tiled const multipliers{rows.data() + parts_[i].first_row, parts_[i].term->rows_per_point()};
    visit_tiles(parts_[i], parameters, product.extent_int(0), multipliers,
                [&](int /*first_row*/, Matrix<double> const& tile) {
                  auto const ones = rows_.vector(tile.extent(1));
                  fill(ones, 1.0);
                  dense::multiply(tile, ones, 1, product);
                });
  }
}

}  // namespace ekeland::majorant
