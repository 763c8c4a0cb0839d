#include "drivers/diagnostics/horizons/search.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/diagnostics/horizons/relaxation.hpp"
#include "drivers/diagnostics/horizons/sphere_scan.hpp"

namespace cttk::horizons {
namespace {

std::string place_text(const Real3& x) { return fmt::format("({:.4g}, {:.4g}, {:.4g})", x[0], x[1], x[2]); }

class Search {
 public:
  Search(const Slice& slice, const Domain& domain, const std::vector<Body>& bodies)
      : domain_(domain), bodies_(with_images(domain, bodies)), slice_([&](const std::vector<Real3>& points) {
          const auto inside = [&](const Real3& x) {
            return std::isfinite(length(x)) && distance_to_edge(domain, x) >= 0;
          };
          return std::all_of(points.begin(), points.end(), inside) ? slice(points) : std::vector<AdmPoint>();
        }) {}

  // From within, so that it stops short of a common horizon.
  std::optional<Horizon> own(const Body& hole) {
    double reach = std::min(room(hole.position), 20 * hole.size);
    for (const Body& other : bodies_) {
      if (other.puncture >= 0 && other.position != hole.position)
        reach = std::min(reach, 0.9 * length(other.position - hole.position));
    }
    const SphereScan scan(slice_, hole.position, std::min(hole.size, reach) / 200, reach);
    const double radius = scan.first_release().value_or(std::min(hole.size / 2, reach));
    std::optional<Horizon> horizon = horizon_from(Surface::sphere(hole.position, radius));
    if (horizon && horizon->punctures == std::vector<int>{hole.puncture}) return horizon;
    if (horizon) add_outer(*horizon);
    return {};
  }

  Findings all(const std::vector<Body>& originals) {
    for (const Body& body : originals) {
      if (body.puncture < 0) continue;
      if (std::optional<Horizon> horizon = own(body))
        own_.push_back(std::move(*horizon));
      else
        warnings_.push_back(fmt::format("found no horizon about puncture {} alone", body.puncture));
    }
    for (const Group& group : groups_of(domain_, bodies_)) search_around(group);
    own_.insert(own_.end(), outer_.begin(), outer_.end());
    return {own_, warnings_};
  }

 private:
  // The largest sphere that is worth a look.
  double room(const Real3& center) const {
    return std::min(0.97 * distance_to_edge(domain_, center), half_period(domain_));
  }

  std::optional<Horizon> horizon_from(const Surface& start) {
    const Relaxed relaxed = relax(slice_, start);
    if (relaxed.outcome == Relaxed::Outcome::unresolved) {
      warnings_.push_back(
          fmt::format("there seems to be a horizon about {}, but it is left out, because an expansion of "
                      "{:.2g} remains: the "
                      "mesh is too coarse there, or the surface too far from round",
                      place_text(relaxed.surface.origin), relaxed.expansion));
    }
    if (relaxed.outcome != Relaxed::Outcome::found) return {};
    Horizon horizon = measure(slice_, relaxed.surface, relaxed.expansion);
    for (const Body& body : bodies_)
      if (body.puncture >= 0 && horizon.surface.contains(body.position))
        horizon.punctures.push_back(body.puncture);
    return horizon;
  }

  // Whether `a` is `b` or an image of it, or lies around one. Stable horizons do not cross.
  bool covers(const Horizon& a, const Horizon& b) const {
    const std::vector<Real3> images = images_of(domain_, b.center);
    if (std::none_of(images.begin(), images.end(), [&](const Real3& x) { return a.surface.contains(x); }))
      return false;
    if (a.punctures.size() != b.punctures.size()) return a.punctures.size() > b.punctures.size();
    return a.surface.mean_radius() > 0.97 * b.surface.mean_radius();
  }

  void add_outer(const Horizon& horizon) {
    for (const auto* known : {&own_, &outer_})
      for (const Horizon& other : *known)
        if (covers(other, horizon)) return;
    const auto within = [&](const Horizon& other) { return covers(horizon, other); };
    outer_.erase(std::remove_if(outer_.begin(), outer_.end(), within), outer_.end());
    outer_.push_back(horizon);
  }

  bool enclosed(const Body& body) const {
    for (const Real3& image : images_of(domain_, body.position))
      for (const Horizon& horizon : outer_)
        if (horizon.surface.contains(image)) return true;
    return false;
  }

  bool in_own_horizon(const Real3& center, double radius) const {
    return std::any_of(own_.begin(), own_.end(), [&](const Horizon& horizon) {
      return radius < horizon.surface.mean_radius() && horizon.surface.contains(center);
    });
  }

  // Notes the sphere too.
  bool tried_before(const Real3& center, double radius) {
    for (const Real3& image : images_of(domain_, center)) {
      for (const auto& [other_center, other_radius] : tried_)
        if (length(image - other_center) + std::abs(radius - other_radius) < 0.25 * radius) return true;
    }
    tried_.emplace_back(center, radius);
    return false;
  }

  // From without, so that it stops at the outermost horizon.
  void search_around(const Group& group) {
    const auto& members = group.members;
    if (std::all_of(members.begin(), members.end(), [&](const Body& body) { return enclosed(body); })) return;
    const double least = members.size() > 1 ? 1.05 * group.radius : members[0].size / 8;
    const double greatest = std::min(room(group.center), 0.8 * group.clearance);
    const SphereScan scan(slice_, group.center, least, greatest);
    if (scan.ends_trapped() && greatest > 0.9 * distance_to_edge(domain_, group.center))
      warnings_.push_back(
          fmt::format("the trapped region about {} reaches the edge of the box", place_text(group.center)));
    for (const auto [bottom, radius] : scan.dips()) {
      if (members.size() == 1 && in_own_horizon(group.center, bottom)) return;
      if (tried_before(group.center, radius)) continue;
      if (const std::optional<Horizon> horizon = horizon_from(Surface::sphere(group.center, radius))) {
        add_outer(*horizon);
        return;
      }
    }
  }

  const Domain& domain_;
  std::vector<Body> bodies_;
  Slice slice_;
  std::vector<Horizon> own_, outer_;
  std::vector<std::pair<Real3, double>> tried_;
  std::vector<std::string> warnings_;
};

}  // namespace

Findings find_horizons(const Slice& slice, const Domain& domain, const std::vector<Body>& bodies) {
  return Search(slice, domain, bodies).all(bodies);
}

std::optional<Horizon> find_own_horizon(const Slice& slice, const Domain& domain,
                                        const std::vector<Body>& bodies, const Body& hole) {
  return Search(slice, domain, bodies).own(hole);
}

}  // namespace cttk::horizons
