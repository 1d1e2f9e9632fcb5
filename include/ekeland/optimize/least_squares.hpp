#pragma once

#include <functional>

#include "ekeland/core/views.hpp"

namespace ekeland {

// A sum of squares whose Jacobian is never whole in memory. Each rank has rows of its own, and
// answers for those alone.
class LeastSquares {
 public:
  // Takes consecutive rows of the Jacobian from `first_row` on, indexed (parameter, row).
  using TileVisitor = std::function<void(int first_row, Matrix<double> const& tile)>;

  virtual ~LeastSquares() = default;

  virtual int row_count() const = 0;
  virtual void residuals(Vector<double> const& parameters, Vector<double> const& rows) = 0;
  // With respect to the first `active` parameters.
  virtual void visit_jacobian(Vector<double> const& parameters, int active,
                              TileVisitor const& visit) = 0;
  // product = J^T rows, with respect to as many parameters as `product` has entries.
  virtual void pull_back(Vector<double> const& parameters, Vector<double> const& rows,
                         Vector<double> const& product);
};

}  // namespace ekeland
