#include "drivers/diagnostics/horizons/bodies.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace cttk::horizons {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

struct Link {
  double length;  // in units of the two sizes together
  std::size_t a, b;
};

// The shortest links that join all bodies, in order of length, by Prim's method.
std::vector<Link> spanning_tree(const std::vector<Body>& bodies) {
  const auto shorter = [](const Link& x, const Link& y) { return x.length < y.length; };
  std::vector<Link> tree;
  std::vector<Link> open;
  for (std::size_t n = 1; n < bodies.size(); ++n) open.push_back({endless, 0, n});
  for (std::size_t newest = 0; !open.empty(); newest = tree.back().b) {
    for (Link& link : open) {
      const Body& a = bodies[newest];
      const Body& b = bodies[link.b];
      link = std::min(link, {length(a.position - b.position) / (a.size + b.size), newest, link.b}, shorter);
    }
    std::iter_swap(std::min_element(open.begin(), open.end(), shorter), open.end() - 1);
    tree.push_back(open.back());
    open.pop_back();
  }
  std::sort(tree.begin(), tree.end(), shorter);
  return tree;
}

Group group_with_label(const std::vector<Body>& bodies, const std::vector<std::size_t>& labels,
                       std::size_t label) {
  Group group{{}, {}, 0, endless};
  double size = 0;
  for (std::size_t n = 0; n < bodies.size(); ++n) {
    if (labels[n] != label) continue;
    group.members.push_back(bodies[n]);
    size += bodies[n].size;
    group.center = group.center + (bodies[n].size / size) * (bodies[n].position - group.center);
  }
  for (std::size_t n = 0; n < bodies.size(); ++n) {
    const double distance = length(bodies[n].position - group.center);
    if (labels[n] == label)
      group.radius = std::max(group.radius, distance);
    else if (bodies[n].size > 0.1 * size && bodies[n].puncture >= 0)
      group.clearance = std::min(group.clearance, distance);
  }
  return group;
}

bool in_box(const Domain& domain, const Real3& point) {
  for (int axis = 0; axis < 3; ++axis) {
    const double margin = 1e-9 * domain.length(axis);
    if (point[axis] < domain.lower[axis] - margin || point[axis] > domain.upper[axis] + margin) return false;
  }
  return true;
}

}  // namespace

std::vector<Real3> images_of(const Domain& domain, const Real3& point) {
  std::vector<Real3> images{point};
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t count = images.size();
    for (int side = 0; side < 2; ++side) {
      if (is_open(domain.faces[axis][side])) continue;
      const double x = domain.periodic(axis) ? point[axis] + (2 * side - 1) * domain.length(axis)
                                             : 2 * domain.face_position(axis, side) - point[axis];
      if (std::abs(x - point[axis]) < 1e-12 * domain.length(axis)) continue;
      for (std::size_t n = 0; n < count; ++n) {
        images.push_back(images[n]);
        images.back()[axis] = x;
      }
    }
  }
  return images;
}

std::vector<Body> with_images(const Domain& domain, const std::vector<Body>& bodies) {
  std::vector<Body> all;
  for (const Body& body : bodies)
    for (const Real3& image : images_of(domain, body.position))
      all.push_back({image, body.size, body.puncture});
  return all;
}

double distance_to_edge(const Domain& domain, const Real3& point) {
  double least = endless;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.open(axis)) continue;
    const int mirror = domain.mirror_side(axis);
    const double lowest = domain.lower[axis] - (mirror == 0 ? domain.length(axis) : 0);
    const double highest = domain.upper[axis] + (mirror == 1 ? domain.length(axis) : 0);
    least = std::min({least, point[axis] - lowest, highest - point[axis]});
  }
  return least;
}

double half_period(const Domain& domain) {
  double least = endless;
  for (int axis = 0; axis < 3; ++axis)
    if (!domain.open(axis)) least = std::min(least, domain.length(axis) * (domain.periodic(axis) ? 0.5 : 1));
  return least;
}

std::vector<Group> groups_of(const Domain& domain, const std::vector<Body>& bodies_with_images) {
  const std::vector<Body>& bodies = bodies_with_images;
  std::vector<std::size_t> labels(bodies.size());
  std::iota(labels.begin(), labels.end(), 0);
  std::vector<Group> groups;
  const auto keep = [&](std::size_t label) {
    Group group = group_with_label(bodies, labels, label);
    if (!group.members.empty() && in_box(domain, group.center)) groups.push_back(std::move(group));
  };
  for (const std::size_t label : labels) keep(label);

  // Links of one length, as symmetry makes them, are taken together.
  const std::vector<Link> tree = spanning_tree(bodies);
  std::vector<std::size_t> grown;
  for (auto link = tree.begin(); link != tree.end(); ++link) {
    const std::size_t kept = labels[link->a];
    const std::size_t absorbed = labels[link->b];
    std::replace(labels.begin(), labels.end(), absorbed, kept);
    if (std::find(grown.begin(), grown.end(), kept) == grown.end()) grown.push_back(kept);
    if (link + 1 != tree.end() && link[1].length < 1.001 * link->length) continue;
    for (const std::size_t label : grown) keep(label);
    grown.clear();
  }
  std::reverse(groups.begin(), groups.end());
  return groups;
}

}  // namespace cttk::horizons
