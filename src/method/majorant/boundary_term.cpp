#include <cmath>

#include "method/majorant/terms.hpp"

namespace ekeland::majorant {
namespace {

struct BoundaryKernel {
  DeviceProblem problem;
  SiteView view;
  Sample sample;
  Vector<double> data;
  double weight;
  double robin_discount;
  Tiled rows;
  SeedTarget target;

  KOKKOS_FUNCTION void operator()(int p) const {
    int const face = sample.faces(p);
    for (int q = 0; q < view.times; ++q) {
      double const square = weight * sample.weights(p) * Site(view, p, q).weight();
      if (problem.faces(face).type == BoundaryType::dirichlet) {
        mismatch(p, q, sqrt(square));
      } else {
        flux(p, q, face, square);
      }
    }
  }

  KOKKOS_FUNCTION void mismatch(int p, int q, double scale) const {
    if (rows.data == nullptr) return Seeder(view, p, q, target, q, scale).value(1);
    rows(q, p) = scale * (Field(view, p, q).value() - data(p * view.times + q));
  }

  KOKKOS_FUNCTION double normal(int p, int face, int axis) const {
    if (problem.domain.shape == Shape::box) return face % 2 == 0 ? -1 : 1;
    return (sample.points(axis, p) - problem.domain.center(axis)) / problem.domain.half_width(axis);
  }

  KOKKOS_FUNCTION void flux(int p, int q, int face, double square) const {
    bool const is_robin = problem.faces(face).type == BoundaryType::robin;
    double const transfer = is_robin ? problem.faces(face).coefficient : 0;
    double const scale =
        sqrt(square * problem.faces(face).area_over_volume / (1 + transfer * robin_discount));
    bool const is_box = problem.domain.shape == Shape::box;
    int const first_axis = is_box ? face / 2 : 0;
    int const end_axis = is_box ? first_axis + 1 : view.dimension();
    if (rows.data == nullptr) {
      Seeder const seed(view, p, q, target, q, scale);
      seed.value(transfer);
      for (int axis = first_axis; axis < end_axis; ++axis) seed.flux(axis, normal(p, face, axis));
      return;
    }
    Field const field(view, p, q);
    double const given = data(p * view.times + q);
    double residual =
        is_robin ? transfer * (field.value() - given) : -problem.inverse_capacity * given;
    for (int axis = first_axis; axis < end_axis; ++axis)
      residual += normal(p, face, axis) * field.flux(axis);
    rows(q, p) = scale * residual;
  }
};

class BoundaryTerm final : public Term {
 public:
  BoundaryTerm(Setting const& setting, Purpose purpose, bool is_dirichlet)
      : Term(setting, purpose),
        is_dirichlet_(is_dirichlet),
        faces_(to_device<int>("ekeland::majorant::faces", is_dirichlet
                                                              ? setting.model.dirichlet_faces
                                                              : setting.model.flux_faces)) {}

  Traits traits() const override { return {1, !is_dirichlet_}; }
  Vector<double> data() const override { return data_; }
  Vector<int> faces() const override { return faces_; }

  void place(Slab const& slab, Sample const& sample, int times) override {
    bool const needs_maximum = is_dirichlet_ && purpose_ == Purpose::certificate;
    place_sites(slab, sample, is_dirichlet_ ? Order::value : Order::gradient,
                needs_maximum ? TimeRule::grid(times, sample.phases) : stratified(times, sample));
    data_ = data_memory_.vector(static_cast<std::size_t>(sample.size()) * times);
    sites_.copy_times(data_);
    setting_.problem.boundary_values.tabulate(sample.faces, {sample.points, 0, data_}, data_);
  }

 private:
  void write(int first, int count, Tiled const& rows, SeedTarget const& target) const override {
    double const factor = is_dirichlet_ ? weight(&Defects::mismatch)
                                        : weight(&Defects::flux) * slab_->ansatz().length();
    Kokkos::parallel_for("ekeland::majorant::boundary_rows", Range(first, first + count),
                         BoundaryKernel{setting_.problem, sites_.view(), sample_, data_, factor,
                                        setting_.norms.robin_discount, rows, target});
  }

  bool is_dirichlet_;
  Vector<int> faces_;
  Buffer data_memory_{"ekeland::majorant::boundary_data"};
  Vector<double> data_;
};

}  // namespace

std::unique_ptr<Term> flux_term(Setting const& setting, Purpose purpose) {
  return std::make_unique<BoundaryTerm>(setting, purpose, false);
}

std::unique_ptr<Term> mismatch_term(Setting const& setting, Purpose purpose) {
  return std::make_unique<BoundaryTerm>(setting, purpose, true);
}

// Hardy's inequality holds with any positive floors in place of the diffusivities; where none was
// proven, nothing is discounted.
void discount_near_faces(Setting const& setting, double discount, Matrix<double> const& points,
                         Vector<double> const& factors) {
  auto const problem = setting.problem;
  auto const least = setting.least_diffusivity;
  Kokkos::parallel_for(
      "ekeland::majorant::discounts", Range(0, points.extent_int(1)), KOKKOS_LAMBDA(int p) {
        factors(p) = 1;
        if (discount == 0) return;
        auto const& domain = problem.domain;
        double closeness = 0;
        if (domain.shape == Shape::ball) {
          double square = 0;
          double floor = least(0);
          for (int axis = 0; axis < domain.dimension; ++axis) {
            square +=
                (points(axis, p) - domain.center(axis)) * (points(axis, p) - domain.center(axis));
            floor = lesser(floor, least(axis));
          }
          double const distance = domain.half_width(0) - sqrt(square);
          if (floor > 0) closeness = floor / (distance * distance);
        }
        for (int face = 0; domain.shape == Shape::box && face < 2 * domain.dimension; ++face) {
          int const axis = face / 2;
          if (problem.faces(face).type != BoundaryType::dirichlet || least(axis) == 0) continue;
          double const distance =
              points(axis, p) - (face % 2 == 0 ? domain.lower(axis) : domain.upper(axis));
          closeness = greater(closeness, least(axis) / (distance * distance));
        }
        factors(p) = 1 / (1 + discount * closeness);
      });
}

}  // namespace ekeland::majorant
