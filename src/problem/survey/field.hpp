#pragma once

#include <optional>
#include <vector>

#include "formula.hpp"
#include "region.hpp"

namespace ekeland::surveying {

// The share of a region, or of one side, that evenly spread points can be trusted to see.
constexpr double visible_share = 1.0 / 300;
// What lives on a smaller share gets points of its own in a certificate.
constexpr double rare_share = 1.0 / 50;
// Beside the size of a datum, anything smaller counts as rounding.
constexpr double negligible = 1e-10;
constexpr std::size_t most_time_breaks = 1000;

// A subexpression that may hold a narrow feature, or a switch: a formula that is 0 on one branch
// of a comparison, abs, min or max and 1 on the other.
struct Part {
  Formula formula;
  // What its last operation acts on, or the difference that a switch tests; may have no code.
  Formula argument;
  Opcode operation;
  bool is_switch;
  // Its range in the code of the datum.
  int begin;
  int end;

  // What all but a few of the samples saw.
  Interval usual{};
  double median = 0;
  // The effective number of samples in its mean square distance from the median.
  double effective_samples = 0;
  // The numbers of the samples with the least and the greatest values, alternating.
  std::vector<int> extreme_samples{};
};

// Which subexpressions of a datum are its parts.
enum class Parts {
  // Those that can be narrow along some variable.
  steep,
  // Also gentle ones of many variables, which can still live on a tiny share of the region.
  steep_or_many_variables,
  // The datum itself alone.
  whole
};

// One datum on one region.
struct Field {
  // The sharers are the fields that divide one datum's samples among them.
  Field(Expression const& expression, Region where, int sharers, Work& allowance,
        Parts which = Parts::steep);

  // The datum with the part held at its median, or with the other branch of a switch.
  Formula without(Part const& part) const;

  Region region;
  Work& work;
  Formula formula;
  // Inner ones first. If there are none, and no table, nothing below is set.
  std::vector<Part> parts;
  std::vector<Point> samples;
  // A region with no more samples than this is too small to be seen.
  int few = 0;
  // The size of the datum's usual values.
  double scale = 0;
};

}  // namespace ekeland::surveying
