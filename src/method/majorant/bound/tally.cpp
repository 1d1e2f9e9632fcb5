#include "method/majorant/bound/tally.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/team_launch.hpp"
#include "core/team_product.hpp"
#include "ekeland/core/ranks.hpp"
#include "geometry/composite/composite.hpp"
#include "geometry/shapes/kernels.hpp"
#include "problem/interfaces.hpp"

namespace ekeland::majorant {
namespace {

// In widths of a layer or spot, and in the argument of a tanh.
constexpr double window_reach = 2;

// Adds to each counter the number of i below `count` for which is_counted(counter, i) holds.
template <class IsCounted>
void count_into(Vector<double> const& counters, int count, IsCounted const& is_counted) {
  if (counters.size() == 0) return;
  launch_teams(
      "ekeland::majorant::count_points", counters.extent_int(0), KOKKOS_LAMBDA(Team const& team) {
        int const counter = team.league_rank();
        double const found =
            team_sum(team, count, [&](int i) { return is_counted(counter, i) ? 1.0 : 0.0; });
        if (team.team_rank() == 0) counters(counter) += found;
      });
}

void count_windows(Vector<double> const& counters, Vector<SharpPlane> const& sides,
                   Vector<int> const& first_sides, Sample const& sample,
                   Vector<double> const& depths) {
  auto const points = sample.points;
  auto const weights = sample.weights;
  count_into(
      counters, points.extent_int(1), KOKKOS_LAMBDA(int window, int p) {
        for (int k = first_sides(window); k < first_sides(window + 1); ++k) {
          SharpPlane const side = sides(k);
          int const depth = side.axis - points.extent_int(0);
          double const coordinate =
              depth < 0 ? points(side.axis, p) : depths(depth * points.extent_int(1) + p);
          if (!(fabs(coordinate - side.position) <= window_reach * side.width)) return false;
        }
        return weights(p) > 0;
      });
}

void count_faces(Vector<double> const& counters, Sample const& sample) {
  if (counters.size() == 0) return;
  Kokkos::parallel_for(
      "ekeland::majorant::count_faces", Range(0, sample.size()), KOKKOS_LAMBDA(int p) {
        if (sample.weights(p) > 0) Kokkos::atomic_add(&counters(sample.faces(p)), 1.0);
      });
}

void count_periods(Vector<double> const& counters, Vector<double> const& ends,
                   DrawnPoints const& drawn) {
  auto const times = drawn.times;
  auto const weights = drawn.sample.weights;
  int const counted = drawn.counted_times;
  int const step = times.extent_int(0) / drawn.sample.size();
  launch_teams(
      "ekeland::majorant::count_times", counters.extent_int(0), KOKKOS_LAMBDA(Team const& team) {
        double const start = ends(team.league_rank());
        double const end = ends(team.league_rank() + 1);
        double const found = team_sum(team, times.extent_int(0) / step, [&](int p) {
          int count = 0;
          for (int i = p * step; i < p * step + counted; ++i)
            count += int{start <= times(i)} & int{times(i) < end};
          return weights(p) > 0 ? 1.0 * count : 0.0;
        });
        if (team.team_rank() == 0) counters(team.league_rank()) += found;
      });
}

void count_fronts(Vector<double> const& counters, tensor::Table const& arguments,
                  Vector<double> const& weights) {
  count_into(
      counters, arguments.rows, KOKKOS_LAMBDA(int counter, int p) {
        double const argument = arguments(p, counter / 3);
        return weights(p) > 0 &&
               int{argument > -window_reach} + int{argument > window_reach} == counter % 3;
      });
}

// For formulas that share their values, which are equally many for each point.
void note_extremes(double* highest, int const* faces_of_formulas, int formulas,
                   Sample const& sample, Vector<double> const& values) {
  auto const faces = sample.faces;
  auto const weights = sample.weights;
  int const times = values.extent_int(0) / faces.extent_int(0);
  launch_teams(
      "ekeland::majorant::note_extremes", 2 * formulas, KOKKOS_LAMBDA(Team const& team) {
        int const face = faces_of_formulas[team.league_rank() / 2];
        double const sign = team.league_rank() % 2 == 0 ? 1 : -1;
        auto const largest_at = [&](int p) {
          double largest = -HUGE_VAL;
          for (int i = p * times; faces(p) == face && weights(p) > 0 && i < (p + 1) * times; ++i)
            largest = greater(largest, sign * values(i));
          return largest;
        };
        double const largest = largest_at(team_argmax(team, faces.extent_int(0), largest_at));
        if (team.team_rank() == 0)
          highest[team.league_rank()] = greater(highest[team.league_rank()], largest);
      });
}

// As ProblemAnalysis::depth, and then those of the holes.
struct DepthKernel {
  DeviceDomain domain;
  bool is_product;
  DeviceExpressionList levels;
  Vector<double> heights;
  Matrix<double> points;
  Vector<double> depths;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    for (int hole = 1; hole < domain.depth_count; ++hole) {
      Packed of_hole = shapes::Depth(domain, hole).value(at, points);
      for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane)
        depths(hole * points.extent_int(1) + at.first + lane) = PointPack::lane_of(of_hole, lane);
    }
    Packed of_shape = shapes::Depth(domain, 0).value(at, points);
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      double sum = 0;
      for (int level = 0; level < heights.extent_int(0); ++level) {
        if (heights(level) != 0)
          sum +=
              saturated(levels(level, 0, Column<double>(points, at.first + lane)) / heights(level));
      }
      depths(at.first + lane) = is_product ? sum : PointPack::lane_of(of_shape, lane);
    }
  }
};

Vector<int> one_on_face(Vector<int> const& faces, int face) {
  auto flags = unset_vector<int>("ekeland::majorant::on_face", faces.size());
  Kokkos::parallel_for(
      "ekeland::majorant::on_face", Range(0, faces.extent_int(0)),
      KOKKOS_LAMBDA(int p) { flags(p) = faces(p) == face ? 1 : 0; });
  return flags;
}

struct PeakKernel {
  Vector<double> value, background, presence, weights;
  double blocks;
  double unit;
  double* sums;

  KOKKOS_FUNCTION double mass(int p) const {
    double const departure = value(p) - background(p);
    bool const counts = presence(p) != 0 && fabs(departure) < HUGE_VAL;
    // A weight of NaN stays one, and raises a doubt.
    double const root = sqrt(blocks * weights(p)) * (counts ? departure : 0) / unit;
    return root * root;
  }
  KOKKOS_FUNCTION void operator()(Team const& team) const {
    bool const squares = team.league_rank() == 1;
    double const sum = team_sum(team, weights.extent_int(0),
                                [&](int p) { return squares ? mass(p) * mass(p) : mass(p); });
    if (team.team_rank() == 0) sums[team.league_rank()] += sum;
  }
};

Vector<double> counters(std::size_t count) {
  return zero_vector("ekeland::majorant::tally", count);
}

}  // namespace

Tally::Tally(ProblemAnalysis const& analysis, DataLandmarks const& data,
             std::vector<Window> const& windows, std::shared_ptr<SpatialNetwork const> network)
    : analysis_(&analysis),
      data_(&data),
      network_(std::move(network)),
      in_window_(counters(windows.size())),
      on_face_(counters(data.faces.empty() ? 0 : analysis.domain().face_count())),
      in_period_(counters(data.times.size() - 1)),
      peak_sums_(counters(2 * data.peaks.size())),
      at_front_(counters(network_ ? 3 * static_cast<std::size_t>(network_->possible_fronts()) : 0)),
      highest_(counters(2 * data.formulas.size())) {
  fill(highest_, -HUGE_VAL);
  std::vector<SharpPlane> sides;
  std::vector<int> first_sides{0};
  for (Window const& window : windows) {
    sides.insert(sides.end(), window.begin(), window.end());
    first_sides.push_back(static_cast<int>(sides.size()));
  }
  sides_ = to_device<SharpPlane>("ekeland::majorant::windows", sides);
  first_sides_ = to_device<int>("ekeland::majorant::first_sides", first_sides);
  needs_depths_ =
      at_front_.size() > 0 || std::any_of(sides.begin(), sides.end(), [&](SharpPlane const& side) {
        return side.axis >= analysis.dimension();
      });

  auto ends = data.times;
  ends.front() = -HUGE_VAL;
  ends.back() = HUGE_VAL;
  period_ends_ = to_device<double>("ekeland::majorant::period_ends", ends);

  auto const list_of = [](Expression const& formula) {
    return DeviceExpressionList({Expression(0.0), formula});
  };
  for (Peak const* peak : data.peaks)
    peaks_.push_back({list_of(peak->value), list_of(peak->background), list_of(peak->presence)});

  std::vector<int> faces;
  for (Formula const& formula : data.formulas) {
    faces.push_back(formula.face);
    conductivities_.push_back(formula.datum == Datum::conductivity
                                  ? DeviceExpression(*formula.expression)
                                  : DeviceExpression());
  }
  faces_of_formulas_ = to_device<int>("ekeland::majorant::faces", faces);
}

void Tally::add(DrawnPoints const& drawn) const {
  auto const& points = drawn.sample.points;
  auto const depths = needs_depths_ ? depths_of(points) : Vector<double>();
  count_windows(in_window_, sides_, first_sides_, drawn.sample, depths);
  count_faces(on_face_, drawn.sample);
  count_periods(in_period_, period_ends_, drawn);
  if (at_front_.size() > 0)
    count_fronts(at_front_, network_->front_arguments(points, depths), drawn.sample.weights);
  for (std::size_t peak = 0; peak < peaks_.size(); ++peak) weigh_peak(peak, drawn);
  note_values(drawn);
}

Vector<double> Tally::depths_of(Matrix<double> const& points) const {
  auto depths = unset_vector<double>("ekeland::majorant::depths",
                                     points.extent(1) * depth_count(analysis_->domain()));
  for_each_pack(
      "ekeland::majorant::depths", points.extent_int(1),
      DepthKernel{DeviceDomain(analysis_->domain()), analysis_->geometry().is_product(),
                  DeviceExpressionList(analysis_->kink_levels),
                  to_device<double>("ekeland::majorant::kink_heights", analysis_->kink_heights),
                  points, depths});
  return depths;
}

void Tally::weigh_peak(std::size_t number, DrawnPoints const& drawn) const {
  Peak const& peak = *data_->peaks[number];
  auto const is_here = one_on_face(drawn.sample.faces, peak.face);
  auto const tabulated = [&](DeviceExpressionList const& list) {
    auto values = unset_vector<double>("ekeland::majorant::peak_values", is_here.size());
    list.tabulate(is_here, {drawn.sample.points, peak.time}, values);
    return values;
  };
  auto const& [value, background, presence] = peaks_[number];
  // In units of the prediction, so that the squares of a tiny mass do not underflow.
  double const unit = peak.root_mean_square > 0 ? peak.root_mean_square : 1;
  launch_teams(
      "ekeland::majorant::weigh_peak", 2,
      PeakKernel{tabulated(value), tabulated(background), tabulated(presence), drawn.sample.weights,
                 drawn.blocks, unit, peak_sums_.data() + 2 * number});
}

// The term has tabulated its own datum, whose formulas lie together, but not the conductivities.
void Tally::note_values(DrawnPoints const& drawn) const {
  auto const& formulas = data_->formulas;
  for (std::size_t first = 0, end = 0; first < formulas.size(); first = end) {
    auto values = drawn.data;
    end = first + 1;
    if (formulas[first].datum == Datum::conductivity) {
      bool const changes = formulas[first].expression->depends_on_time();
      values = unset_vector<double>("ekeland::majorant::conductivities",
                                    changes ? drawn.times.size() : drawn.sample.faces.size());
      conductivities_[first].tabulate(
          {drawn.sample.points, 0, changes ? drawn.times : Vector<double>()}, values);
    } else {
      while (end < formulas.size() && formulas[end].datum != Datum::conductivity) ++end;
    }
    note_extremes(highest_.data() + 2 * first, faces_of_formulas_.data() + first,
                  static_cast<int>(end - first), drawn.sample, values);
  }
}

Tally::Counts Tally::of_all_ranks() const {
  std::vector<Download<>> own;
  for (auto const* const view :
       {&in_window_, &on_face_, &in_period_, &peak_sums_, &at_front_, &highest_})
    own.emplace_back(*view);
  Counts all{own[0].values(), own[1].values(), own[2].values(),
             own[3].values(), own[4].values(), own[5].values()};
  for (auto* const sums :
       {&all.in_window, &all.on_face, &all.in_period, &all.peak_sums, &all.at_front}) {
    if (!sums->empty()) ranks::sum(sums->data(), sums->size());
  }
  for (double& value : all.highest) value = ranks::largest(value);
  return all;
}

}  // namespace ekeland::majorant
