#pragma once

#include <vector>

#include "geometry/mixture.hpp"
#include "network/smooth/sharpness.hpp"
#include "problem/survey/peaks.hpp"

namespace ekeland::majorant {

// What holes and parts add to the landmarks. On a whole box or ball the functions add nothing, and
// the tests are true.

// How many points a density needs for one that lies in the domain, within a limit.
int tries_for_a_point(Domain const& domain);

// The survey searches the whole face of a solid, some of which may be cut away or be another part.
bool is_on_its_face(Domain const& domain, Peak const& peak);
bool is_near_face(Domain const& domain, int face, Spot const& spot);

// Further uniform points for each face that is a small share of its solid's.
void add_small_faces(Domain const& domain, std::vector<int> const& faces,
                     std::vector<Component>& components);
// Points where a plane may cross each face. True if it surely crosses one.
bool add_crossed_faces(Domain const& domain, std::vector<int> const& faces, SharpPlane const& plane,
                       std::vector<Component>& components);
// For a network whose inputs bend at holes: points at every distance from those, inside or on
// faces.
void add_surroundings_of_holes(Domain const& domain, std::vector<SharpPlane> const& planes,
                               bool is_inside, std::vector<Component>& components);

}  // namespace ekeland::majorant
