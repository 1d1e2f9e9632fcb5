#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "ekeland/optimize/least_squares.hpp"
#include "method/majorant/ansatz/smooth_slab.hpp"
#include "method/majorant/terms/term.hpp"

namespace ekeland::majorant {

// The functional of one slab on points that are drawn anew for each iteration.
class Objective final : public LeastSquares {
 public:
  explicit Objective(TermContext const& context);

  // About `rows` rows, more of them for the terms that are large in `recent_loss`.
  // A slab of degree 0 is only fitted to the state at which it starts.
  void draw(SmoothSlab const& slab, Sampler const& sampler, RandomStream random, int rows,
            Defects const& recent_loss = {});
  // The weighted defects at the first parameters that were tried on these points: an unbiased
  // estimate, since those parameters never saw them. Every rank must ask.
  Defects first_loss() const;
  // The loss of the slab as it stands.
  double loss();

  int row_count() const override { return row_count_; }
  void residuals(Vector<double> const& parameters, Vector<double> const& rows) override;
  void visit_jacobian(Vector<double> const& parameters, int active,
                      TileVisitor const& visit) override;
  void pull_back(Vector<double> const& parameters, Vector<double> const& rows,
                 Vector<double> const& product) override;

 private:
  struct Part {
    std::unique_ptr<DefectTerm> term;
    // Of the rows asked for, in points.
    double share;
    double rows_per_point;
    int times;
    Sample sample{};
    int first_row = 0;
  };

  static Part part_for(std::unique_ptr<DefectTerm> term, int dimension);
  void evaluate(DefectTerm& term, Vector<double> const& parameters) const;
  // With multipliers, the rows of each point are summed into one.
  void visit_tiles(Part const& part, Vector<double> const& parameters, int active,
                   Tiled const& multipliers, TileVisitor const& visit);

  TermContext const& context_;
  std::optional<SmoothSlab> slab_;
  std::vector<Part> parts_;
  std::size_t active_parts_ = 0;
  int row_count_ = 0;
  std::vector<std::pair<Defect, Download<>>> own_first_loss_;
  Buffer seeds_{"ekeland::majorant::seeds"};
  Buffer jacobian_{"ekeland::majorant::jacobian_tile"};
  Buffer rows_{"ekeland::majorant::rows"};
};

}  // namespace ekeland::majorant
