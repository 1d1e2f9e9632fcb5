#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "ekeland/io/output_folder.hpp"

namespace ekeland {

// u = t + sum of i x_i^2, so that every axis can be told from the others.
class FakeSolution : public Solution {
 public:
  explicit FakeSolution(Domain domain) : domain_(std::move(domain)) {}

  double reached_time() const override { return 1; }
  Archive archive() const override { return {{"weights", {1, 2, 3}}}; }

  std::vector<double> values(double time, std::vector<double> const& points) const override {
    return fields(time, points).u;
  }

  Fields fields(double time, std::vector<double> const& points) const override {
    Fields fields;
    for (std::size_t first = 0; first < points.size(); first += domain_.dimension()) {
      double const* const x = &points[first];
      EXPECT_TRUE(domain_.contains(x));
      double u = time;
      for (int i = 0; i < domain_.dimension(); ++i) {
        u += (i + 1) * x[i] * x[i];
        fields.gradient.push_back(2 * (i + 1) * x[i]);
      }
      fields.u.push_back(u);
      fields.dual.push_back(-u);
    }
    largest_batch = std::max(largest_batch, fields.u.size());
    return fields;
  }

  mutable std::size_t largest_batch = 0;

 private:
  Domain domain_;
};

inline Deck fake_deck(Domain const& domain, Slice const& slice) {
  Deck deck;
  deck.problem.domain = domain;
  deck.solver.method = Method::minimax;
  deck.slices = {slice};
  deck.resolved = "Problem: {}\n";
  return deck;
}

inline OutputReport output_at(double time) {
  OutputReport report;
  report.time = time;
  return report;
}

}  // namespace ekeland
