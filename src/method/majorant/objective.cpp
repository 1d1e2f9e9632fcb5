#include "method/majorant/objective.hpp"

#include <algorithm>
#include <cmath>

#include "ekeland/core/dense.hpp"
#include "ekeland/core/ranks.hpp"

namespace ekeland::majorant {
namespace {

// Deep enough for the rank update to run at full speed; a GPU needs more to be busy.
constexpr int rows_per_tile = EKELAND_GPU ? 8192 : 768;
constexpr std::size_t most_tile_entries = std::size_t{1} << 24;

Defects of_all_ranks(Defects const& own) {
  double sums[] = {own.jump, own.residual, own.gap, own.flux, own.mismatch};
  ranks::sum(sums, std::size(sums));
  return {sums[0], sums[1], sums[2], sums[3], sums[4], 0};
}

}  // namespace

Objective::Objective(Setting const& setting) : setting_(setting) {
  auto const& model = setting.model;
  int const gap_rows = model.network_flux ? model.dimension() : 0;
  int const times = gap_rows > 1 ? 1 : 2;
  // Shares are in points for each row asked for. Several rows of one point tell less than as many
  // points would, and so count for less.
  double const interior_rows = times * (1 + 0.7 * gap_rows);
  parts_.push_back({jump_term(setting, Purpose::training), 0.25, 1, 1, &Defects::jump});
  parts_.push_back({interior_term(setting, Purpose::training), 0.65 / interior_rows, interior_rows,
                    times, &Defects::residual});
  double const boundary = model.dimension() == 1 ? 0.02 : 0.15;
  int const on_faces = model.dimension() > 4 ? 1 : 2;
  if (!model.flux_faces.empty()) {
    parts_.push_back({flux_term(setting, Purpose::training), 2 * boundary / on_faces,
                      1.0 * on_faces, on_faces, &Defects::flux});
  }
  if (model.mismatch != Mismatch::none) {
    parts_.push_back({mismatch_term(setting, Purpose::training), 2 * boundary / on_faces,
                      1.0 * on_faces, on_faces, &Defects::mismatch});
  }
}

void Objective::draw(Slab const& slab, Sampler const& sampler, RandomStream random, int rows,
                     Defects const& recent_loss) {
  slab_ = &slab;
  active_parts_ = slab.ansatz().degree == 0 ? 1 : parts_.size();
  row_count_ = 0;
  has_first_loss_ = false;
  double const shifted = recent_loss.total() > 0 && setting_.model.dimension() > 1 ? 0.4 : 0;
  for (std::size_t i = 0; i < active_parts_; ++i) {
    Part& part = parts_[i];
    double const own = recent_loss.*part.leading_defect + (i == 1 ? recent_loss.gap : 0);
    // In steps, so that the sample is seldom allocated anew.
    double const urgency =
        own > 0 && std::isfinite(own) ? std::round(4 * own / recent_loss.total()) / 4 : 0;
    double const share = (1 - shifted) * part.share + shifted * urgency / part.rows_per_point;
    int const points = static_cast<int>(rows * (active_parts_ == 1 ? 1 : share));
    int const count = round_up(std::max(points, 64), Sampler::granule);
    auto const own_points = ranks::share_of(count, tile_points);
    part.sample.resize(setting_.model.dimension(), own_points.size);
    sampler.draw_part(part.sample, own_points.begin, count, random.fork(i), part.term->faces());
    part.term->place(slab, part.sample, part.times);
    part.first_row = row_count_;
    row_count_ += part.term->point_count() * part.term->rows_per_point();
  }
}

void Objective::residuals(Vector<double> const& parameters, Vector<double> const& rows) {
  if (!has_first_loss_) first_loss_ = {};
  for (std::size_t i = 0; i < active_parts_; ++i) {
    Term& term = *parts_[i].term;
    Tiled const own{rows.data() + parts_[i].first_row, term.rows_per_point()};
    term.evaluate(parameters);
    term.write_rows(own);
    if (has_first_loss_) continue;
    int const points = term.point_count();
    first_loss_.*parts_[i].leading_defect = moments_of(own, points, 0, term.leading_rows()).sum;
    if (own.rows > term.leading_rows()) {
      first_loss_.gap = moments_of(own, points, term.leading_rows(), own.rows).sum;
    }
  }
  if (!has_first_loss_) first_loss_ = of_all_ranks(first_loss_);
  has_first_loss_ = true;
}

double Objective::loss() {
  auto const rows = rows_.vector(row_count_);
  residuals(slab_->network().parameters(), rows);
  return ranks::sum(dense::dot(rows, rows));
}

void Objective::visit_tiles(Part const& part, Vector<double> const& parameters, int active,
                            Tiled const& multipliers, TileVisitor const& visit) {
  Term& term = *part.term;
  // The seeds of a linear problem do not depend on the outputs.
  if (!setting_.model.is_linear()) term.evaluate(parameters);
  int const rows = multipliers.data != nullptr ? 1 : term.rows_per_point();
  int const seed_rows = rows * term.sites().view().outputs.rows;
  int const height = std::min<std::size_t>(rows_per_tile, most_tile_entries / active);
  // An odd number of tiles keeps the columns from falling into the same cache sets.
  int const chunk = (height / (rows * tile_points) | 1) * tile_points;
  for (int first = 0; first < term.point_count(); first += chunk) {
    int const count = std::min(chunk, term.point_count() - first);
    auto const seed_memory = seeds_.vector(static_cast<std::size_t>(seed_rows) * count);
    Kokkos::deep_copy(seed_memory, 0.0);
    Tiled const seeds{seed_memory.data(), seed_rows};
    term.add_seeds({seeds, first, multipliers}, count);
    Matrix<double> const tile(
        jacobian_.vector(static_cast<std::size_t>(active) * count * rows).data(), active,
        count * rows);
    slab_->network().differentiate(parameters, term.sites().batch(first, count), seeds, tile);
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
  Kokkos::deep_copy(product, 0.0);
  for (std::size_t i = 0; i < active_parts_; ++i) {
    Tiled const multipliers{rows.data() + parts_[i].first_row, parts_[i].term->rows_per_point()};
    visit_tiles(parts_[i], parameters, product.extent_int(0), multipliers,
                [&](int /*first_row*/, Matrix<double> const& tile) {
                  auto const ones = rows_.vector(tile.extent(1));
                  Kokkos::deep_copy(ones, 1.0);
                  dense::multiply(tile, ones, 1, product);
                });
  }
}

}  // namespace ekeland::majorant
