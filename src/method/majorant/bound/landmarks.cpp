#include "method/majorant/bound/landmarks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "geometry/composite/composite.hpp"
#include "geometry/train_density.hpp"
#include "method/majorant/bound/composite_landmarks.hpp"
#include "problem/survey/field.hpp"
#include "problem/survey/pieces.hpp"

namespace ekeland::majorant {
namespace {

// All counts are for one of the 16 scramblings, and are whole tiles.
// A feature that the survey calls visible then expects 13 points, and one that is not rare 20.
constexpr int least_uniform_points = 256;
constexpr int points_for_a_face = 64;
// Many faces get fewer each, as they do in the survey, which then takes larger features for rare.
constexpr int points_for_all_faces = 512;
constexpr int points_for_a_place = 32;
constexpr int most_shares_of_faces = 4;
constexpr std::size_t many_faces = 16;
constexpr int points_for_crossings = 128;
constexpr int points_for_a_product = 16;
constexpr int points_for_a_train = 64;
// Of the domain. Points that are uniform along most axes do little for a train that lives on less.
constexpr double concentrated_share = 1e-3;
// For each cell along the axis that has the most.
constexpr int points_for_a_cell = 3;
constexpr int product_cells = 64;
// Of the extent. Uniform points cover a wider plane.
constexpr double widest_plane = 1.0 / 16;
// The points at a plane also serve one in the same place that is this many times as wide.
constexpr double covered_widths = 3;
// Relative to the time, and at most this share of a slab.
constexpr double time_blur = 1e-12;
constexpr double largest_margin = 0.01;

template <class T>
bool contains(std::vector<T> const& list, T const& entry) {
  return std::find(list.begin(), list.end(), entry) != list.end();
}

int uniform_points(int faces) {
  if (faces == 0) return least_uniform_points;
  int const each = std::clamp(points_for_all_faces / faces, tile_points, points_for_a_face);
  return round_up(std::max(faces * each, least_uniform_points), tile_points);
}

void add_components(Domain const& domain, Peak const& peak, std::vector<Component>& components) {
  for (auto* const density : {density_on_bulk, density_on_flanks, density_on_top}) {
    Component component = density(domain, peak, points_for_a_place);
    if (!component.factors.empty()) components.push_back(std::move(component));
  }
}

bool lies_on(Domain const& domain, Spot const& spot, std::vector<int> const& faces) {
  return std::any_of(faces.begin(), faces.end(), [&](int face) {
    FacePlane const plane = geometry_of(domain).plane_of(face);
    return plane.axis < domain.dimension() && spot.center[plane.axis] == plane.position &&
           is_near_face(domain, face, spot);
  });
}

// The data may jump at the ends of a slab, where rounding blurs which side is which.
Interval just_inside(double start, double end) {
  double const margin = std::min(time_blur * end, largest_margin * (end - start));
  return {start + margin, end - margin};
}

// Whether the whole faces of a box or a ball, or else the domain, extend across the plane.
bool is_cut_by(Domain const& domain, std::vector<int> const& faces, SharpPlane const& plane) {
  if (faces.empty()) return true;
  return composite_of(domain) == nullptr && domain.dimension() > 1 &&
         std::any_of(faces.begin(), faces.end(), [&](int face) {
           return geometry_of(domain).plane_of(face).axis != plane.axis;
         });
}

std::vector<SharpPlane> without_repeats(std::vector<SharpPlane> planes) {
  std::stable_sort(planes.begin(), planes.end(),
                   [](SharpPlane const& a, SharpPlane const& b) { return a.width < b.width; });
  std::vector<SharpPlane> kept;
  for (auto const& plane : planes) {
    auto const covers = [&](SharpPlane const& narrower) {
      return narrower.axis == plane.axis && covered_widths * narrower.width > plane.width &&
             std::abs(narrower.position - plane.position) < narrower.width;
    };
    if (std::none_of(kept.begin(), kept.end(), covers)) kept.push_back(plane);
  }
  return kept;
}

// Inside, the cells beside a face whose data may jump get more, since the defects crowd there.
void add_cells(ProblemAnalysis const& analysis, std::vector<std::vector<double>> const& edges,
               bool is_inside, std::vector<Component>& components) {
  if (edges.empty()) return;
  std::size_t most = 0;
  for (auto const& of_axis : edges) most = std::max(most, of_axis.size());
  int const points = round_up(points_for_a_cell * static_cast<int>(most), tile_points);
  components.push_back(density_on_cells(analysis.domain(), edges, points));
  for (int face = 0; is_inside && face < analysis.domain().face_count(); ++face) {
    auto const& value = analysis.problem.condition_on(face).value;
    if (value.is_smooth() || value.axes().size() < 2) continue;
    auto beside = edges;
    auto& across = beside[Geometry::axis_of_pair(face)];
    double const width = 0.25 * (face == Geometry::lower_face(Geometry::axis_of_pair(face))
                                     ? across[1] - across[0]
                                     : across.end()[-2] - across.back());
    double const position = analysis.geometry().plane_of(face).position;
    across = {across.front(), position + width, position + 4 * width, across.back()};
    std::sort(across.begin(), across.end());
    components.push_back(density_on_cells(analysis.domain(), beside, 2 * points));
  }
}

// Points that are uniform along the other axes have no weight, so each density gets a twin that
// follows the capacity there.
void follow_capacity(ProblemAnalysis const& analysis, std::vector<Component>& components) {
  auto const is_capacity = [&](Peak const& peak) {
    return peak.value == analysis.problem.capacity_factor;
  };
  auto const peak = std::find_if(analysis.peaks.begin(), analysis.peaks.end(), is_capacity);
  if (!analysis.problem.has_steep_capacity || peak == analysis.peaks.end()) return;
  Component const bulk = density_on_bulk(analysis.domain(), *peak, 0);
  for (std::size_t i = 0, count = components.size(); i < count; ++i) {
    Component twin = components[i];
    twin.factors.insert(bulk.factors.begin(), bulk.factors.end());
    if (twin.factors.size() > components[i].factors.size() && !twin.radial)
      components.push_back(twin);
  }
}

// The effective share of uniform points in the mean of its square.
double share_of(ProductProfile const& product) {
  double share = 1;
  for (auto const& factor : product) {
    double squares = 0;
    double fourth_powers = 0;
    for (double const value : factor) {
      squares += value * value;
      fourth_powers += std::pow(value, 4);
    }
    share *= squares * squares / (fourth_powers * static_cast<double>(factor.size()));
  }
  return share;
}

}  // namespace

DataLandmarks::DataLandmarks(ProblemAnalysis const& analysis, std::vector<Datum> const& data,
                             std::vector<int> term_faces, double start, double end)
    : faces(std::move(term_faces)),
      times{start},
      components{{uniform_points(static_cast<int>(faces.size()))}} {
  auto const& domain = analysis.domain();
  auto const is_here = [&](int face) {
    return faces.empty() ? face == Peak::inside : contains(faces, face);
  };
  Interval const inner = just_inside(start, end);
  bool depends_on_time = false;
  add_small_faces(domain, faces, components);
  for (Datum const datum : data) {
    if (datum == Datum::part) continue;
    auto const pieces = surveying::pieces_of(analysis.problem, datum);
    for (auto const& piece : pieces) {
      std::optional<Reach> reach;
      for (int const side : piece.faces) {
        // The two ends of a ball in one dimension are one face.
        int const face = std::min(side, domain.face_count() - 1);
        if (!is_here(face)) continue;
        if (!reach) {
          reach = reach_of(analysis.problem, datum, *piece.expression, piece.face, inner,
                           static_cast<int>(pieces.size()));
        }
        for (auto& [value, peak] : reach->extremes) {
          peak.face = face;
          add_components(domain, peak, components);
        }
        formulas.push_back({datum, piece.expression, face, *reach});
        auto& extremes = formulas.back().reach.extremes;
        extremes.erase(std::remove_if(extremes.begin(), extremes.end(),
                                      [&](auto const& extreme) {
                                        return !is_on_its_face(domain, extreme.second);
                                      }),
                       extremes.end());
        depends_on_time = depends_on_time || piece.expression->depends_on_time();
      }
    }
  }
  // The solution takes after the data, so every term gets points where any datum is narrow.
  for (Peak const& peak : analysis.peaks) {
    if (!is_here(peak.face)) continue;
    add_components(domain, peak, components);
    if (contains(data, peak.datum) && is_on_its_face(domain, peak)) peaks.push_back(&peak);
  }
  for (Spot const& spot : analysis.survey.spots) {
    add_components(domain, outline_of(spot), components);
    if (contains(data, spot.datum) && (faces.empty() || lies_on(domain, spot, faces))) {
      spots.push_back(&spot);
    }
  }
  for (double const time : analysis.period_bounds) {
    if (depends_on_time && time > inner.lower && time < inner.upper) times.push_back(time);
  }
  times.push_back(end);
}

NetworkLandmarks::NetworkLandmarks(ProblemAnalysis const& analysis,
                                   std::vector<Slab const*> const& slabs,
                                   std::vector<int> const& faces) {
  auto const& domain = analysis.domain();
  auto const extent = [&](int axis) { return 2 * domain.half_width(axis % domain.dimension()); };
  std::vector<SharpPlane> all;
  for (Break const& at : analysis.survey.breaks) {
    if (at.axis == Break::time) continue;
    all.push_back({at.axis, at.position,
                   at.width > 0 ? at.width : surveying::visible_share * extent(at.axis)});
  }
  for (Slab const* slab : slabs) {
    auto const own = slab->sharp_planes(domain);
    all.insert(all.end(), own.begin(), own.end());
    add_cells(analysis, slab->network().cell_edges(), faces.empty(), components);
    auto const on_mesh = slab->network().mesh_points(faces);
    components.insert(components.end(), on_mesh.begin(), on_mesh.end());
    for (auto const& product : slab->products(domain, product_cells)) {
      if (share_of(product) < surveying::rare_share) {
        components.push_back(density_of_square(product, points_for_a_product));
      }
    }
  }
  // The faces share the points of a plane, also those that lie along it. Among many faces few do,
  // and a train has points of its own in the layers of each.
  bool const has_few_shares = faces.empty() || (faces.size() >= many_faces &&
                                                !slabs.front()->network().densities().empty());
  int const shares =
      has_few_shares ? 1 : std::clamp(static_cast<int>(faces.size()), 2, most_shares_of_faces);
  std::set<int> axes;
  all = without_repeats(std::move(all));
  auto const is_at_a_hole = [&](SharpPlane const& plane) {
    return plane.axis > domain.dimension();
  };
  auto const at_holes = std::stable_partition(all.begin(), all.end(), std::not_fn(is_at_a_hole));
  for (auto plane = all.begin(); plane != at_holes; ++plane) {
    if (crowd_at(domain, *plane).width > widest_plane) continue;
    if (add_crossed_faces(domain, faces, *plane, components)) planes.push_back(*plane);
    if (!is_cut_by(domain, faces, *plane)) continue;
    planes.push_back(*plane);
    axes.insert(plane->axis);
    components.push_back(
        density_at(domain, *plane, shares * points_for_a_place * tries_for_a_point(domain)));
  }
  if (axes.size() > 1) {
    components.push_back(density_at_crossings(domain, planes, 2, points_for_crossings));
  }
  if (axes.size() > 2) {
    components.push_back(density_at_crossings(domain, planes, HUGE_VAL, points_for_a_place));
  }
  add_surroundings_of_holes(domain, {at_holes, all.end()}, faces.empty(), components);
  if (faces.empty()) planes.insert(planes.end(), at_holes, all.end());
  follow_capacity(analysis, components);
}

// The points at a plane are uniform along the other axes, and so miss a concentrated train. Its own
// points must then cover its thin layers too, and grow in number with all others.
void add_trains(TrainDensities trains, std::vector<Slab const*> const& slabs,
                std::vector<Component>& components) {
  for (Slab const* slab : slabs) {
    auto const own = slab->network().densities();
    trains.insert(trains.end(), own.begin(), own.end());
  }
  int points = 0;
  if (std::any_of(trains.begin(), trains.end(),
                  [](auto const& train) { return train->share() < concentrated_share; })) {
    for (Component const& component : components) points += component.points;
    points /= static_cast<int>(trains.size());
  }
  for (auto const& train : trains)
    components.push_back(
        {round_up(points_for_a_train + points, tile_points), {}, {}, Component::every_face, train});
}

}  // namespace ekeland::majorant
