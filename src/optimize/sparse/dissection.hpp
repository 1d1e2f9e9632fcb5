#pragma once

#include <array>
#include <vector>

namespace ekeland::sparse {

// A sparse matrix is a sum of small dense ones, each on the unknowns of an element. One may repeat.
struct ElementPattern {
  std::vector<int> unknowns;
  std::array<double, 3> place;
};

// George's nested dissection: the elements are halved again and again by their places, and an
// unknown is eliminated in the smallest group that has all its elements.
struct Dissection {
  struct Front {
    // In the order of elimination, and so with its own pivots first.
    std::vector<int> unknowns;
    int pivots = 0;
    // A front has elements, or else two children.
    std::vector<int> elements;
    int first_child = -1;
    int second_child = -1;
  };

  Dissection(std::vector<ElementPattern> const& elements, int unknown_count);

  // Of a Cholesky factorisation.
  double operations() const;
  double entries() const;

  // Children come before their parents.
  std::vector<Front> fronts;
  int unknown_count;
};

}  // namespace ekeland::sparse
