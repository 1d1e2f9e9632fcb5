#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "ekeland/problem/problem.hpp"

namespace ekeland::majorant {

// |V|^2 on some faces <= area |V|^2 + 2 |V| sqrt(resistance a(V))
struct TraceConstants {
  double area;
  double resistance;
};

// Proven lower bounds over the capacity, which may be 0.
struct LeastCoefficients {
  // Along each axis.
  std::vector<double> diffusivities;
  // For each face. It is infinite for a Dirichlet face.
  std::vector<double> transfers;
};

// The constants of the inequalities of docs/bound.md for one problem. The defaults hold on every
// domain, so a shape that proves nothing gets a wider bound or none, and never a false one.
class ShapeConstants {
 public:
  ShapeConstants(Problem const& problem, LeastCoefficients least)
      : problem_(problem),
        diffusivities_(std::move(least.diffusivities)),
        transfers_(std::move(least.transfers)) {}
  virtual ~ShapeConstants() = default;

  // At most the smallest eigenvalue of the diffusion operator.
  virtual double eigenvalue() const { return 0; }
  // Hardy's inequality has the distance to a Dirichlet face over the root of this, unless it is 0.
  virtual double hardy_diffusivity(int /*face*/) const { return 0; }
  virtual std::optional<TraceConstants> trace(std::vector<int> const& /*faces*/) const {
    return {};
  }

  // If it is not 0, that inequality has the weights of chords, which count in full from this length
  // on. Hardy's is then taken along chords too.
  virtual double long_chord() const { return 0; }
  // The same for the sum over the axes of the root of the diffusivity times the largest square of V
  // on a section across the axis.
  virtual std::optional<TraceConstants> sections() const { return {}; }

  // Whether the next two are known, given that the conductivity is constant.
  virtual bool knows_absorption() const { return false; }
  // The most that one of the faces absorbs of a uniform heat content between two ages.
  virtual double absorbed_share(std::vector<int> const& /*faces*/, double /*early*/,
                                double /*late*/) const {
    return 1;
  }
  // Whether a face absorbs evenly, so that it passes on no more than its mean square in all.
  virtual bool absorbs_evenly() const { return false; }

  // For a constant conductivity too. The largest value at this age of a solution that had the
  // norm 1.
  virtual double smoothing(double /*age*/) const { return HUGE_VAL; }
  // The norm of what a mismatch adds between two ages, if its narrow norm is 1.
  virtual double spread_from_faces(double /*early*/, double /*late*/) const { return HUGE_VAL; }

 protected:
  Problem const& problem_;
  std::vector<double> diffusivities_;
  std::vector<double> transfers_;
};

// For holes and parts, and for any shape without constants of its own.
std::unique_ptr<ShapeConstants> composite_constants(Problem const& problem,
                                                    LeastCoefficients const& least);

std::unique_ptr<ShapeConstants> constants_of(shapes::Box shape, Problem const& problem,
                                             LeastCoefficients const& least);
std::unique_ptr<ShapeConstants> constants_of(shapes::Ball shape, Problem const& problem,
                                             LeastCoefficients const& least);

}  // namespace ekeland::majorant
