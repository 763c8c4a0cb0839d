#include "drivers/input/profiles/flattened_profile.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {
namespace {

// The plateau's weight against the profile's: infinite on the plateau, and zero from its outer radius on.
double odds(const Plateau& plateau, const Real3& x) {
  const Real3 offset = x - plateau.center;
  const double t =
      (std::sqrt(dot(offset, offset)) - plateau.inner_radius) / (plateau.outer_radius - plateau.inner_radius);
  if (t >= 1) return 0;
  return t <= 0 ? HUGE_VAL : std::exp(1 / t - 1 / (1 - t));
}

// A weighted mean, so each plateau stays flat where another's rim reaches it, and their order does not
// matter.
double blend(const std::vector<Plateau>& plateaus, const Real3& x, double value) {
  double weights = 1, sum = value;
  double cores = 0, core_sum = 0;
  for (const Plateau& plateau : plateaus) {
    const double weight = odds(plateau, x);
    if (weight > 1e30) {
      cores += 1;
      core_sum += plateau.value;
    } else {
      weights += weight;
      sum += weight * plateau.value;
    }
  }
  return cores > 0 ? core_sum / cores : sum / weights;
}

class FlattenedProfile final : public Profile {
 public:
  FlattenedProfile(std::shared_ptr<const Profile> profile, std::vector<Plateau> plateaus)
      : profile_(std::move(profile)), plateaus_(std::move(plateaus)) {}

  void fill(const PointGrid& points, double* values) const override {
    profile_->fill(points, values);
    const std::vector<Plateau> near = plateaus_near(points);
    if (near.empty()) return;
    for (const double z : points.axes[2]) {
      for (const double y : points.axes[1]) {
        for (const double x : points.axes[0]) {
          *values = blend(near, {x, y, z}, *values);
          ++values;
        }
      }
    }
  }

  bool follows_the_box() const override { return profile_->follows_the_box(); }
  bool has_own_refinement() const override { return profile_->has_own_refinement(); }
  bool is_pointwise() const override { return profile_->is_pointwise(); }

 private:
  std::vector<Plateau> plateaus_near(const PointGrid& points) const {
    std::vector<Plateau> near;
    std::copy_if(plateaus_.begin(), plateaus_.end(), std::back_inserter(near), [&](const Plateau& plateau) {
      for (int axis = 0; axis < 3; ++axis) {
        const auto within = [&](double x) {
          return std::abs(x - plateau.center[axis]) < plateau.outer_radius;
        };
        if (std::none_of(points.axes[axis].begin(), points.axes[axis].end(), within)) return false;
      }
      return true;
    });
    return near;
  }

  std::shared_ptr<const Profile> profile_;
  std::vector<Plateau> plateaus_;
};

}  // namespace

std::shared_ptr<const Profile> flattened_profile(std::shared_ptr<const Profile> profile,
                                                 std::vector<Plateau> plateaus) {
  return std::make_shared<FlattenedProfile>(std::move(profile), std::move(plateaus));
}

}  // namespace cttk
