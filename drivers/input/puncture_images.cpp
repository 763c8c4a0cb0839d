#include "drivers/input/puncture_images.hpp"

#include <cmath>

namespace cttk {
namespace {

std::vector<Puncture> images_along(const Domain& domain, int axis, const Puncture& hole) {
  std::vector<Puncture> images;
  for (int side = 0; side < 2; ++side) {
    const double plane = domain.face_position(axis, side);
    if (domain.faces[axis][side] == Face::reflective && hole.position[axis] != plane)
      images.push_back(mirrored(hole, axis, plane));
    if (domain.periodic(axis))
      images.emplace_back(hole).position[axis] += (2 * side - 1) * domain.length(axis);
  }
  return images;
}

}  // namespace

Puncture mirrored(Puncture hole, int axis, double plane) {
  hole.position[axis] = 2 * plane - hole.position[axis];
  hole.momentum[axis] *= -1;
  hole.spin[(axis + 1) % 3] *= -1;
  hole.spin[(axis + 2) % 3] *= -1;
  return hole;
}

std::vector<PunctureImage> with_images(const Domain& domain, const std::vector<Puncture>& punctures,
                                       double reach) {
  std::vector<PunctureImage> all;
  all.reserve(punctures.size());
  for (const Puncture& hole : punctures) all.push_back({hole, all.size()});
  for (int axis = 0; axis < 3; ++axis)
    for (std::size_t n = 0, count = all.size(); n < count; ++n)
      for (const Puncture& image : images_along(domain, axis, all[n].hole)) {
        const double x = image.position[axis];
        if (domain.open(axis) || std::max(domain.lower[axis] - x, x - domain.upper[axis]) < reach)
          all.push_back({image, all[n].original});
      }
  return all;
}

double share_in_box(const Domain& domain, const Real3& position) {
  double share = 1;
  for (int axis = 0; axis < 3; ++axis)
    for (int side = 0; side < 2; ++side)
      if (domain.faces[axis][side] == Face::reflective && position[axis] == domain.face_position(axis, side))
        share /= 2;
  return share;
}

double cut_radius(const Domain& domain, const std::vector<PunctureInput>& punctures) {
  if (domain.isolated() || punctures.empty()) return 0;
  double count = 0;
  for (const PunctureInput& puncture : punctures) count += share_in_box(domain, puncture.hole.position);
  double distance = std::cbrt(domain.length(0) * domain.length(1) * domain.length(2) / count);
  for (int axis = 0; axis < 3; ++axis)
    if (!domain.open(axis)) distance = std::min(distance, domain.period(axis));
  return distance / 2;
}

}  // namespace cttk
