// The places about which horizons are looked for, with their images in mirrors and periodic faces.
#pragma once

#include "core/mesh/domain.hpp"
#include "drivers/diagnostics/horizons/geometry.hpp"

namespace cttk::horizons {

struct Body {
  Real3 position;
  double size;        // a puncture's bare mass, or a few cells
  int puncture = -1;  // its number, if it is one
};

// The point, then its distinct images in the boxes that touch the domain.
std::vector<Real3> images_of(const Domain& domain, const Real3& point);
std::vector<Body> with_images(const Domain& domain, const std::vector<Body>& bodies);

// The distance to the nearest open face, or to its mirror image.
double distance_to_edge(const Domain& domain, const Real3& point);
// Half the shortest length over which the slice repeats.
double half_period(const Domain& domain);

struct Group {
  std::vector<Body> members;
  Real3 center;
  double radius;     // of the sphere that holds the members
  double clearance;  // from the centre to the nearest other body that is not much smaller
};

// Each body alone, and each cluster that forms as ever more distant pairs are linked. Larger ones come first.
// Those whose centre lies outside the box are images of others, and left out.
std::vector<Group> groups_of(const Domain& domain, const std::vector<Body>& bodies_with_images);

}  // namespace cttk::horizons
