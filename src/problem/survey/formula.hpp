#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <vector>

#include "region.hpp"

namespace ekeland::surveying {

// About a second.
constexpr std::int64_t survey_work = 250'000'000;
// A search along all axes of a formula in all of them costs the square of the dimension.
inline std::int64_t survey_work_in(std::int64_t dimension) {
  constexpr std::int64_t usual_dimension = 100;
  return std::max(survey_work,
                  survey_work / (usual_dimension * usual_dimension) * dimension * dimension);
}

struct OutOfWork : std::exception {};

// In interpreted instructions rather than seconds, so that every machine gives the same answer.
class Work {
 public:
  explicit Work(std::int64_t allowance) : left_(allowance) {}
  void spend(std::int64_t amount) {
    if ((left_ -= amount) < 0) throw OutOfWork();
  }

 private:
  std::int64_t left_;
};

using Code = std::vector<Instruction>;

// Code in which time is the last coordinate. Every evaluation is charged, and may throw OutOfWork.
class Formula {
 public:
  Formula(Code code, Region const& region, Work& work);

  Code const& code() const { return code_; }
  int size() const { return static_cast<int>(code_.size()); }
  // Those that it depends on and that vary in the region, in increasing order.
  std::vector<int> const& variables() const { return variables_; }
  bool depends_on(int variable) const;

  double operator()(Point const& point) const;
  Jet jet(int variable, Point const& point) const;
  Interval enclose(Box const& box) const;
  // An upper bound on the box for each derivative times the unit of its variable. It is infinite
  // if the formula may jump along a variable whose unit is not 0.
  double rate(Box const& box, Point const& units) const;

 private:
  void charge(int weight, std::size_t variables) const;

  Code code_;
  std::vector<int> variables_;
  Work* work_;
};

}  // namespace ekeland::surveying
