#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "ekeland/expression/code.hpp"

namespace ekeland {

// Values on a rectilinear grid of one to three arguments, which formulas interpolate linearly.
// Formulas share it, so it must be made with std::make_shared.
class LookupTable : public std::enable_shared_from_this<LookupTable> {
 public:
  static constexpr int most_arguments = 3;

  struct Axis {
    // At least two, increasing.
    std::vector<double> knots;
    // For messages: where the first and the last are written, such as "air.csv:2".
    std::string first_place{};
    std::string last_place{};
  };
  // The table is the sum of such products of one polyline for each argument.
  using Term = std::vector<Polyline const*>;

  // The last argument runs fastest in the values. Throws InputError if they do not fit the axes.
  LookupTable(std::string name, std::vector<Axis> axes, std::vector<double> values);
  // The polylines refer to it by address.
  LookupTable(LookupTable const&) = delete;
  LookupTable& operator=(LookupTable const&) = delete;
  ~LookupTable() = default;

  std::string const& name() const { return name_; }
  std::vector<Axis> const& axes() const { return axes_; }
  std::vector<double> const& values() const { return values_; }
  std::vector<Term> const& terms() const { return terms_; }

  // Throws InputError, naming the line, if the value lies beyond the knots of an argument by more
  // than this share of their span.
  void check_argument(int argument, double value, double slack = 1e-9) const;

 private:
  Polyline const* add_polyline(int argument, int first_knot, std::vector<double> values);

  std::string name_;
  std::vector<Axis> axes_;
  std::vector<double> values_;
  std::deque<std::vector<double>> ordinates_;
  std::deque<Polyline> polylines_;
  std::vector<Term> terms_;
};

}  // namespace ekeland
