#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <numeric>

#include "ekeland/core/error.hpp"
#include "ekeland/geometry/uniform_points.hpp"
#include "geometry/composite/collar_density.hpp"
#include "geometry/mesh/cell_tree.hpp"
#include "geometry/mesh/mesh_density.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;
using Point = std::vector<double>;
using Integrand = std::function<double(double const*)>;

Expression where(std::string const& text) {
  Scope scope;
  scope.dimension = 2;
  return Expression::parse(text, scope);
}

Domain const square = Domain::box({-1, -1}, {1, 1});
// The notch takes a quarter, and the disc at its corner three quarters of itself.
Domain notched_square() {
  return square.with(
      {{"notch", Domain::box({0, 0}, {1, 1})}, {"relief", Domain::ball({0, 0}, 0.5)}},
      {{"clamp", "x1 Lower", where("y < -0.5")}});
}
constexpr double notched_area = 3 - 0.75 * M_PI / 4;

Domain pipe(int dimension, double bore) {
  Point const center(dimension, 1.0);
  return Domain::cylinder(1, center, 2, 0, 3)
      .with({{"bore", Domain::cylinder(1, center, bore, 0, 3)}}, {});
}

std::vector<int> faces_named(Domain const& domain, std::string const& name) {
  std::vector<int> faces;
  for (int face = 0; face < domain.face_count(); ++face) {
    if (domain.face_name(face) == name) faces.push_back(face);
  }
  return faces;
}

// Over the volume of the domain: of the integral inside, or over the faces.
double integral(Domain const& domain, std::vector<Component> const& components,
                std::vector<int> const& faces, Integrand const& f) {
  Mixture const mixture(domain, components);
  Sample sample;
  sample.resize(domain.dimension(), 100000 / mixture.block_size() * mixture.block_size());
  mixture.draw_part(sample, 0, sample.size(), {3, 0},
                    to_device<int>("ekeland::test::faces", faces));
  auto const points = points_to_host(sample.points);
  auto const weights = to_host(sample.weights);
  auto const own_faces = to_host(sample.faces);
  double sum = 0;
  for (std::size_t p = 0; p < weights.size(); ++p) {
    double const* const x = &points[p * domain.dimension()];
    EXPECT_TRUE(domain.contains(x));
    sum += weights[p] * f(x) *
           (faces.empty() ? 1 : domain.face_area_over_volume(static_cast<int>(own_faces[p])));
  }
  return sum;
}

double one(double const* /*x*/) { return 1; }

Component on_mesh(Domain const& domain, Chart const& chart, std::vector<MeshAxis> const& axes,
                  std::vector<int> const& faces) {
  CellTree tree(domain, chart, axes);
  for (int round = 0; round < 3; ++round) tree.refine_around(tree.leaves().back());
  return density_on_mesh(tree, DeviceMesh(tree), faces, 8);
}

TEST(Composite, MeasuresShapesThatCutEachOther) {
  Domain const domain = notched_square();
  EXPECT_NEAR(std::exp(domain.log_volume()), notched_area, 2e-4);
  for (auto const& [name, length] :
       std::vector<std::pair<std::string, double>>{{"x1 Lower", 1.5},
                                                   {"clamp", 0.5},
                                                   {"x1 Upper", 1},
                                                   {"x2 Lower", 2},
                                                   {"notch", 1},
                                                   {"relief", 0.75 * M_PI}}) {
    double sum = 0;
    for (int const face : faces_named(domain, name)) sum += domain.face_area_over_volume(face);
    EXPECT_NEAR(sum * notched_area, length, 0.02 * length) << name;
    EXPECT_NEAR(integral(domain, {{64}}, faces_named(domain, name), one) * notched_area, length,
                2e-3 * length)
        << name;
  }
  EXPECT_EQ(faces_named(domain, "notch").size(), 2U);
}

TEST(Composite, TheVolumeOfAPipeIsExact) {
  EXPECT_NEAR(pipe(3, 1.99).log_volume(), std::log(3 * M_PI * (4 - 1.99 * 1.99)), 1e-12);
  EXPECT_NEAR(pipe(5, 1).log_volume(), std::log(3 * M_PI * M_PI / 2 * 15), 1e-12);
}

TEST(Composite, EveryDensityIsUnbiasedInAPlate) {
  Domain const domain = notched_square();
  Integrand const f = [](double const* x) { return x[0] * x[0]; };
  MeshAxis const axis{{-1, -0.6, -0.3, 0, 0.3, 0.6, 1}, std::vector<bool>(7)};
  Component const crowded{64, {{0, AxisDensity({1.0}, {{0.3, 0.01}}, 0.8)}}};
  auto const collar =
      Component::of(std::make_shared<CollarDensity>(domain, std::vector<Collar>{{2, 0.01}}), 64);
  auto const mesh = [&](std::vector<int> const& faces) {
    return on_mesh(domain, {{0, 1}, {0, 0}}, {axis, axis}, faces);
  };
  for (Component const& component : {crowded, collar, mesh({})})
    EXPECT_NEAR(integral(domain, {{32}, component}, {}, f) * notched_area, 1 - 0.75 * M_PI / 64,
                0.015);
  auto const relief = faces_named(domain, "relief");
  Component on_relief = crowded;
  on_relief.face = relief[0];
  for (Component const& component : {crowded, on_relief, collar, mesh(relief)})
    EXPECT_NEAR(integral(domain, {{32}, component}, relief, f) * notched_area, 0.75 * M_PI / 8,
                0.005);
}

TEST(Composite, EveryDensityIsUnbiasedInAPipeOfFiveDimensions) {
  Domain const domain = pipe(5, 1);
  Integrand const f = [](double const* x) { return x[1] * (x[4] - 1) * (x[4] - 1); };
  Chart const chart{{0, 1, 0, 0, 0}, {1, 0, 1, 1, 1}, 0};
  std::vector<MeshAxis> const axes{{{0, 1, 1.2, 2}, std::vector<bool>(4)},
                                   {{0, 1, 3}, std::vector<bool>(3)}};
  AxisDensity const crowd({1.0}, {{0.7, 0.05}}, 0.8);
  // The mean of r^2 / 4 over the wall is 63 / 90. The areas are in units of 15 pi^2 / 2 times 3.
  std::vector<std::pair<std::vector<int>, double>> const cases{
      {{}, 1.5 * 0.7},
      {{0}, 1.5 * 32 / 15},
      {{2}, 0.7},
      {faces_named(domain, "bore"), 1.5 * 0.25 * 4 / 15}};
  for (auto const& [faces, exact] : cases) {
    for (Component const& component :
         {Component{64, {{1, crowd}, {4, crowd}}}, Component{64, {}, crowd},
          on_mesh(domain, chart, axes, faces)})
      EXPECT_NEAR(integral(domain, {{32}, component}, faces, f), exact, 0.02 * exact)
          << testing::PrintToString(faces);
  }
}

TEST(Composite, UniformPointsFillAThinWall) {
  Domain const domain = pipe(3, 1.98);
  EXPECT_NEAR(integral(domain, {{32}}, {}, one), 1, 0.01);
  auto const points = points_to_host(uniform_points(domain, 200, 100, {1, 0}));
  for (std::size_t p = 0; p < 300; ++p) EXPECT_TRUE(domain.contains(&points[3 * p])) << p;
}

TEST(Composite, ContainsItsSurfaceButNoSeamBetweenHoles) {
  Domain const domain = square.with(
      {{"a", Domain::box({0, 0}, {1, 1})}, {"b", Domain::box({-0.5, 0}, {0, 0.5})}}, {});
  for (Point const& x : std::vector<Point>{{0.5, 0}, {0, 0.75}, {0, 0.5}, {-1, 1}})
    EXPECT_TRUE(domain.contains(x.data())) << x[0] << " " << x[1];
  for (Point const& x : std::vector<Point>{{0.5, 0.5}, {1, 0.5}, {0, 0.25}})
    EXPECT_FALSE(domain.contains(x.data())) << x[0] << " " << x[1];
}

TEST(Composite, RaysMeetTheNearestOfManyHoles) {
  std::vector<Hole> holes;
  for (int i = 0; i < 100; ++i) {
    int const row = i / 10;
    holes.push_back({"h", Domain::ball({0.2 * (i % 10) - 0.9, 0.2 * row - 0.9}, 0.05)});
  }
  Domain const domain = square.with(holes, {});
  CompositeView const& view = composite_of(domain)->view();
  EXPECT_NEAR(std::exp(domain.log_volume()), 4 - 100 * M_PI * 0.0025, 1e-12);
  for (int i = 0; i < 100; ++i) {
    Point const x{holes[i].shape.center(0) - 0.1, holes[i].shape.center(1) + 0.03};
    RayHit const hit = view.first_hit(x.data(), shapes::Direction::of_axis(0));
    EXPECT_EQ(hit.solid, i + 1);
    EXPECT_NEAR(hit.distance, 0.06, 1e-12);
  }
}

TEST(Composite, FindsAPartThatNoProbeHits) {
  Domain const domain = square.with({}, {{"wire", "x2", where("abs(x - 0.3) < 1e-7")}});
  ASSERT_EQ(faces_named(domain, "wire").size(), 2U);
  EXPECT_NEAR(composite_of(domain)->exposure(4).point.value_or(Point{0, 0})[0], 0.3, 1e-7);
}

TEST(Composite, RefusesWhatMakesNoSense) {
  auto const error = [](std::vector<Hole> const& holes,
                        std::vector<FacePart> const& parts) -> std::string {
    try {
      square.with(holes, parts);
    } catch (InputError const& fault) {
      return fault.key() + ": " + fault.what();
    }
    return "no error";
  };
  EXPECT_THAT(error({{"a", Domain::ball({2, 2}, 1.4)}}, {}),
              HasSubstr("Holes/a: the hole takes nothing away"));
  EXPECT_THAT(error({{"a", Domain::box({1, 0}, {2, 1})}}, {}),
              HasSubstr("Holes/a: the hole takes nothing away"));
  EXPECT_THAT(error({{"a", Domain::ball({0, 0}, 1.5)}}, {}),
              HasSubstr("Holes/a: the hole leaves nothing"));
  EXPECT_THAT(error({{"a", square}}, {}), HasSubstr("leaves nothing"));
  EXPECT_THAT(error({}, {{"p", "x1 Lower", where("x > 0")}}),
              HasSubstr("Boundary/p/Where: the formula selects nothing"));
  EXPECT_THAT(error({{"a", Domain::box({-1, 0}, {0, 1})}}, {{"p", "x1 Lower", where("y > 0.5")}}),
              HasSubstr("selects nothing"));
  EXPECT_THAT(error({}, {{"p", "x1", where("y < 0.50001")}, {"q", "x1 Upper", where("y > 0.5")}}),
              HasSubstr("Boundary/q/Where: this part overlaps the part p"));
  EXPECT_EQ(error({}, {{"p", "x1", where("y <= 0")}, {"q", "x1", where("y >= 0")}}), "no error");
  EXPECT_THAT(error(std::vector(most_holes + 1, Hole{"a", Domain::ball({0, 0}, 0.1)}), {}),
              HasSubstr("keep to 1000 holes"));
}

}  // namespace
}  // namespace ekeland
