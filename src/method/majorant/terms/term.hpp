#pragma once

// The terms of the functional, as rows whose squares add up to their integrals.

#include <cassert>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "ekeland/geometry/sampler.hpp"
#include "geometry/composite/device_composite.hpp"
#include "method/majorant/ansatz/field.hpp"
#include "method/majorant/ansatz/slab.hpp"
#include "method/majorant/bound/problem_analysis.hpp"
#include "method/majorant/terms/defects.hpp"

namespace ekeland::majorant {

// For training, the rows are weighted, and the gap is replaced by a sum of squares.
// For a certificate, the squares add up to the defects themselves.
enum class Purpose { training, certificate };

// What the terms of one slab share.
struct TermContext {
  ProblemAnalysis const& analysis;
  DeviceProblem const& problem;
  // Null for the first slab.
  Slab const* previous;
  Norms norms;
  Defects loss_weights;
  // For each face, its diffusivity in Hardy's inequality, or 0.
  Vector<double> hardy_diffusivities;
  // Given if the inequalities are those along chords.
  std::optional<DeviceComposite> composite{};
};

// What training and the certificate must know of a term.
struct TermTraits {
  // It holds at the start of the slab, where it also reads the previous one; or it is integrated
  // over the slab; or, in a certificate, its largest square in time counts.
  enum class Time { start, integral, maximum };

  // The leading rows of each point belong to the first, and any others to the second.
  std::vector<Defect> defects;
  NarrowNorm narrow;
  std::vector<Datum> data;
  // Empty for a term inside the domain.
  std::vector<int> faces;
  Time time;
  bool has_derivatives;
  // In a certificate, its largest square in space counts too.
  bool is_maximum_in_space = false;
  // Null if the term has no such norm.
  NarrowNorm layered = nullptr;
};

class DefectTerm {
 public:
  DefectTerm(TermContext const& context, Purpose purpose, TermTraits traits)
      : context_(context),
        purpose_(purpose),
        traits_(std::move(traits)),
        faces_(to_device<int>("ekeland::majorant::faces", traits_.faces)) {}
  virtual ~DefectTerm() = default;

  TermTraits const& traits() const { return traits_; }
  Vector<int> const& faces() const { return faces_; }
  // The source, the boundary value or the starting state at the placed points, time by time.
  virtual Vector<double> data() const = 0;
  // What a change of that datum with a mean square of 1 adds to the defect, in a unit of time.
  virtual double sensitivity(Defect /*defect*/, int /*face*/) const { return 1; }

  // The sample, whose size must be a multiple of a tile, and the slab must outlive their use here.
  virtual void place(Slab const& slab, Sample const& sample, int times) = 0;

  int point_count() const { return sites_.count(); }
  virtual int rows_per_point() const { return sites_.view().times; }
  int leading_rows() const { return sites_.view().times; }
  Sites const& sites() const { return sites_; }

  // Runs the slab's network, or trial parameters of it; rows and seeds then refer to that.
  void evaluate() {
    sites_.evaluate(slab_->network());
    take_outputs();
  }
  void evaluate(std::function<void(NetworkBatch const&, Tiled const&)> const& network) {
    network(sites_.batch(0, point_count()), sites_.view().outputs);
    take_outputs();
  }
  void write_rows(Tiled const& rows) const { write(0, point_count(), rows, {}); }
  // After that, in a certificate: what each point adds to the integral of the absolute value. A
  // term whose largest square in time counts has none.
  Vector<double> const& absolute_values() const { return absolute_values_; }
  // The squares of Hardy's weight, for a term inside the domain.
  Vector<double> const& discounts() const { return discounts_; }
  // Adds to the seeds of `count` points.
  void add_seeds(SeedTarget const& target, int count) const {
    write(target.first, count, {}, target);
  }

 protected:
  virtual void take_outputs() {}
  virtual void write(int first, int count, Tiled const& rows, SeedTarget const& target) const = 0;
  void place_sites(Slab const& slab, Sample const& sample, Order order, TimeRule const& rule) {
    assert(sample.points.extent_int(1) == sample.size());
    slab_ = &slab;
    sample_ = sample;
    if (purpose_ == Purpose::certificate) absolute_values_ = absolute_memory_.vector(sample.size());
    sites_.place(context_.problem, slab.ansatz(), slab.network(), sample.points, order, rule);
  }
  // delta^2 / (delta^2 + discount), where delta^2 is the time that heat needs to a Dirichlet face.
  void discount_near_faces(double discount, Matrix<double> const& points);
  TimeRule stratified(int times, Sample const& sample) const {
    bool const needs_ends =
        purpose_ == Purpose::certificate && context_.analysis.is_steep_in_time();
    return TimeRule::stratified(times, sample.phases, needs_ends ? 2 : 1);
  }
  double weight(double Defects::*defect) const {
    return purpose_ == Purpose::training ? context_.loss_weights.*defect : 1;
  }

  TermContext const& context_;
  Purpose purpose_;
  Slab const* slab_ = nullptr;
  Sample sample_;
  Sites sites_;
  // Empty in training.
  Vector<double> absolute_values_;

 private:
  Buffer absolute_memory_{"ekeland::majorant::absolute_values"};
  Buffer discount_memory_{"ekeland::majorant::discounts"};
  Vector<double> discounts_;
  TermTraits traits_;
  Vector<int> faces_;
};

// Those that the problem has. The jump comes first, unless the problem is steady.
std::vector<std::unique_ptr<DefectTerm>> terms_of(TermContext const& context, Purpose purpose);

// Each is null if the problem has no such term.
// The residual, and after it the gap if the flux is a network.
std::unique_ptr<DefectTerm> interior_term(TermContext const& context, Purpose purpose);
// The jump, and for a certificate also the plain jump.
std::unique_ptr<DefectTerm> jump_term(TermContext const& context, Purpose purpose);
std::unique_ptr<DefectTerm> flux_term(TermContext const& context, Purpose purpose);
// For a certificate its rows are on a grid of times, of which the largest counts.
std::unique_ptr<DefectTerm> mismatch_term(TermContext const& context, Purpose purpose);

// For each point, the sum of the squares of its rows `begin` to `end`, or the largest of them.
Vector<double> squares_by_point(Tiled const& rows, int points, int begin, int end,
                                bool take_maximum = false);
// The sum of those sums over the points.
Download<> sum_of_squares(Tiled const& rows, int points, int begin, int end);

// What the trace inequality along chords gives each point of a face. Empty for a box or a ball.
Vector<double> trace_weights(TermContext const& context, Sample const& sample);

// The state at which a slab starts.
void start_values(TermContext const& context, Matrix<double> const& points,
                  Vector<double> const& values, Sites& work_space);

}  // namespace ekeland::majorant
