#include "optimize/sparse/dissection.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace ekeland::sparse {
namespace {

// Smaller fronts would cost more in overhead than they save in arithmetic.
constexpr std::ptrdiff_t elements_of_a_front = 16;
// Of the elements, the least that either half has.
constexpr double least_half = 0.3;

class Dissector {
 public:
  using Iterator = std::vector<int>::iterator;

  Dissector(std::vector<ElementPattern> const& elements, Dissection& result)
      : elements_(elements),
        fronts_(result.fronts),
        totals_(result.unknown_count),
        counts_(totals_.size()),
        marks_(totals_.size(), -1),
        ranks_(totals_.size()) {
    for (auto const& element : elements) {
      for (int const unknown : element.unknowns) ++totals_[unknown];
    }
  }

  void run() {
    std::vector<int> all(elements_.size());
    std::iota(all.begin(), all.end(), 0);
    dissect(all.begin(), all.end());
    for (auto& front : fronts_)
      std::sort(front.unknowns.begin(), front.unknowns.end(),
                [&](int a, int b) { return ranks_[a] < ranks_[b]; });
  }

 private:
  // An unknown, with the number of its elements that a group has.
  using Share = std::pair<int, int>;

  int shared_unknowns(Iterator begin, Iterator middle, Iterator end) {
    int const mark = next_mark_++;
    int shared = 0;
    for (auto element = begin; element != end; ++element) {
      for (int const unknown : elements_[*element].unknowns) {
        if (element < middle) marks_[unknown] = mark;
        if (element >= middle && std::exchange(marks_[unknown], -1) == mark) ++shared;
      }
    }
    return shared;
  }

  // Between two rows of elements if possible, since a ragged cut is longer.
  Iterator halve_along(int axis, Iterator begin, Iterator end) const {
    auto const place = [&](int element) { return elements_[element].place[axis]; };
    std::sort(begin, end,
              [&](int a, int b) { return std::pair(place(a), a) < std::pair(place(b), b); });
    auto const middle = begin + (end - begin) / 2;
    auto const [below, above] =
        std::equal_range(begin, end, *middle, [&](int a, int b) { return place(a) < place(b); });
    auto const cut = middle - below < above - middle ? below : above;
    return static_cast<double>(std::min(cut - begin, end - cut)) <
                   least_half * static_cast<double>(end - begin)
               ? middle
               : cut;
  }

  Iterator halve(Iterator begin, Iterator end) {
    std::pair best{std::numeric_limits<int>::max(), 0};
    for (int axis = 0; axis < 3; ++axis) {
      auto const middle = halve_along(axis, begin, end);
      if (elements_[*begin].place[axis] != elements_[end[-1]].place[axis])
        best = std::min(best, {shared_unknowns(begin, middle, end), axis});
    }
    return halve_along(best.second, begin, end);
  }

  // Appends the front of these elements, and returns what it leaves to its parent.
  std::vector<Share> dissect(Iterator begin, Iterator end) {
    Dissection::Front front;
    std::vector<Share> shares;
    if (end - begin <= elements_of_a_front) {
      front.elements.assign(begin, end);
      for (int const element : front.elements) {
        for (int const unknown : elements_[element].unknowns) shares.emplace_back(unknown, 1);
      }
    } else {
      auto const middle = halve(begin, end);
      shares = dissect(begin, middle);
      front.first_child = static_cast<int>(fronts_.size()) - 1;
      auto const more = dissect(middle, end);
      front.second_child = static_cast<int>(fronts_.size()) - 1;
      shares.insert(shares.end(), more.begin(), more.end());
    }
    for (auto const& [unknown, count] : shares) {
      if (std::exchange(counts_[unknown], counts_[unknown] + count) == 0)
        front.unknowns.push_back(unknown);
    }
    shares.clear();
    for (int const unknown : front.unknowns) {
      int const count = std::exchange(counts_[unknown], 0);
      if (count < totals_[unknown]) {
        shares.emplace_back(unknown, count);
      } else {
        ranks_[unknown] = next_rank_++;
        ++front.pivots;
      }
    }
    fronts_.push_back(std::move(front));
    return shares;
  }

  std::vector<ElementPattern> const& elements_;
  std::vector<Dissection::Front>& fronts_;
  // For each unknown.
  std::vector<int> totals_, counts_, marks_, ranks_;
  int next_mark_ = 0;
  int next_rank_ = 0;
};

}  // namespace

Dissection::Dissection(std::vector<ElementPattern> const& elements, int unknown_count)
    : unknown_count(unknown_count) {
  Dissector(elements, *this).run();
}

double Dissection::operations() const {
  double sum = 0;
  for (Front const& front : fronts) {
    auto const size = static_cast<double>(front.unknowns.size());
    double const rest = size - front.pivots;
    sum += (size * size * size - rest * rest * rest) / 3;
  }
  return sum;
}

double Dissection::entries() const {
  double sum = 0;
  for (Front const& front : fronts)
    sum += static_cast<double>(front.unknowns.size()) * front.pivots;
  return sum;
}

}  // namespace ekeland::sparse
