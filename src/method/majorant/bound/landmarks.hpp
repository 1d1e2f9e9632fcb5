#pragma once

// The places that the points of a certificate must reach. They follow from the data and from the
// network alone, and never from what training saw.

#include <vector>

#include "method/majorant/ansatz/slab.hpp"
#include "method/majorant/bound/densities.hpp"
#include "method/majorant/bound/problem_analysis.hpp"

namespace ekeland::majorant {

// One formula that enters a term, inside the domain or on one face.
struct Formula {
  Datum datum;
  Expression const* expression;
  int face;
  Reach reach;
};

// Of one term on one slab.
struct DataLandmarks {
  // Without faces, the term lives inside the domain.
  DataLandmarks(ProblemAnalysis const& analysis, std::vector<Datum> const& data,
                std::vector<int> faces, double start, double end);

  std::vector<int> faces;
  std::vector<Formula> formulas;
  // Those of the term's own data.
  std::vector<Peak const*> peaks;
  std::vector<Spot const*> spots;
  // The start, the times at which the data switch, and the end.
  std::vector<double> times;
  // The first is uniform.
  std::vector<Component> components;
};

// Of the slabs that enter one term.
struct NetworkLandmarks {
  NetworkLandmarks(ProblemAnalysis const& analysis, std::vector<Slab const*> const& slabs,
                   std::vector<int> const& faces);

  // With the breaks of the data, since a feature can hide where any of them cross.
  std::vector<SharpPlane> planes;
  std::vector<Component> components;
};

// Adds the given densities, and those of the slabs that are trains to all the others of a term.
void add_trains(TrainDensities trains, std::vector<Slab const*> const& slabs,
                std::vector<Component>& components);

}  // namespace ekeland::majorant
