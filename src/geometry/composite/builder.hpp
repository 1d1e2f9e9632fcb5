#pragma once

#include <string>
#include <vector>

#include "geometry/composite/composite.hpp"
#include "geometry/composite/exposure.hpp"

namespace ekeland {

// Finds the faces and the measures of a composite, and refuses one that makes no sense.
class CompositeBuilder {
 public:
  explicit CompositeBuilder(Composite& composite)
      : composite_(composite), points_(composite.dimension()) {}

  void build(std::vector<Hole> const& holes);

 private:
  void add_hole(Hole const& hole);
  void fill_buckets();
  void measure_volume();
  double share_by_lines() const;
  bool is_named(int solid, int own_face, std::string const& name) const;
  void add_faces(int solid, int own_face, int probes);
  void check_faces() const;
  [[noreturn]] void refuse_hole(int hole, std::string const& cause) const;

  Composite& composite_;
  EvenPoints points_;
  // Each hole as far as it lies in the bounding box along its flat axes.
  std::vector<std::shared_ptr<Geometry const>> clipped_;
  std::vector<std::vector<double>> centers_;
};

}  // namespace ekeland
