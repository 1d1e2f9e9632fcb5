#pragma once

// The terms of the functional, as rows whose squares add up to their integrals.

#include <memory>

#include "ekeland/geometry/sampler.hpp"
#include "method/majorant/bound/ledger.hpp"
#include "method/majorant/field.hpp"
#include "method/majorant/slab.hpp"

namespace ekeland::majorant {

// For training, the rows are weighted, and the gap is replaced by a sum of squares.
// For a certificate, the squares add up to the defects themselves.
enum class Purpose { training, certificate };

// What the terms of one slab share.
struct Setting {
  Model const& model;
  DeviceProblem const& problem;
  // Null for the first slab.
  Slab const* previous;
  Norms norms;
  Defects loss_weights;
  Vector<double> least_diffusivity;
};

// Over the points of one scrambling.
struct Moments {
  double sum = 0;
  double sum_of_squares = 0;
};

class Term {
 public:
  Term(Setting const& setting, Purpose purpose) : setting_(setting), purpose_(purpose) {}
  virtual ~Term() = default;

  // What a certificate must know of a term.
  struct Traits {
    int defects = 1;
    bool has_derivatives = true;
    bool reads_previous_slab = false;
  };

  virtual Traits traits() const = 0;
  // The source, the boundary value or the starting state at the placed points, time by time.
  virtual Vector<double> data() const = 0;
  // Empty for a term inside the domain.
  virtual Vector<int> faces() const { return {}; }
  // The sample, whose size must be a multiple of a tile, and the slab must outlive their use here.
  virtual void place(Slab const& slab, Sample const& sample, int times) = 0;

  int point_count() const { return sites_.count(); }
  virtual int rows_per_point() const { return sites_.view().times; }
  // The leading rows of each point belong to the first defect of the term, any others to a second.
  int leading_rows() const { return sites_.view().times; }
  Sites const& sites() const { return sites_; }

  // Runs the network; rows and seeds then refer to these parameters.
  virtual void evaluate(Vector<double> const& parameters) {
    sites_.evaluate(slab_->network(), parameters);
  }
  void write_rows(Tiled const& rows) const { write(0, point_count(), rows, {}); }
  // Adds to the seeds of `count` points.
  void add_seeds(SeedTarget const& target, int count) const {
    write(target.first, count, {}, target);
  }

 protected:
  virtual void write(int first, int count, Tiled const& rows, SeedTarget const& target) const = 0;
  void place_sites(Slab const& slab, Sample const& sample, Order order, TimeRule const& rule) {
    slab_ = &slab;
    sample_ = sample;
    sites_.place(setting_.problem, slab.ansatz(), slab.network(), sample.points, order, rule);
  }
  TimeRule stratified(int times, Sample const& sample) const {
    bool const needs_ends = purpose_ == Purpose::certificate && setting_.model.is_steep_in_time();
    return TimeRule::stratified(times, sample.phases, needs_ends ? 2 : 1);
  }
  double weight(double Defects::*defect) const {
    return purpose_ == Purpose::training ? setting_.loss_weights.*defect : 1;
  }

  Setting const& setting_;
  Purpose purpose_;
  Slab const* slab_ = nullptr;
  Sample sample_;
  Sites sites_;
};

// The residual, and after it the gap if the flux is a network.
std::unique_ptr<Term> interior_term(Setting const& setting, Purpose purpose);
// The jump, and for a certificate also the plain jump.
std::unique_ptr<Term> jump_term(Setting const& setting, Purpose purpose);
std::unique_ptr<Term> flux_term(Setting const& setting, Purpose purpose);
// For a certificate its rows are on a grid of times, of which the largest counts.
std::unique_ptr<Term> mismatch_term(Setting const& setting, Purpose purpose);

// Reduces the squares of rows `begin` to `end` of each point to their sum, or to their maximum,
// which it also leaves in `by_point` unless that is empty.
Moments moments_of(Tiled const& rows, int points, int begin, int end, bool take_maximum = false,
                   Vector<double> const& by_point = {});

// The state at which a slab starts.
void start_values(Setting const& setting, Matrix<double> const& points,
                  Vector<double> const& values, Sites& work_space);

// delta^2 / (delta^2 + discount), where delta^2 is the time that heat needs to a Dirichlet face.
void discount_near_faces(Setting const& setting, double discount, Matrix<double> const& points,
                         Vector<double> const& factors);

}  // namespace ekeland::majorant
