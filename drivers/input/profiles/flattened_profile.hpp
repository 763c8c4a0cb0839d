#pragma once

#include "drivers/input/profiles/profile.hpp"

namespace cttk {

struct Plateau {
  Real3 center;
  double inner_radius;
  double outer_radius;
  double value;
};

// Takes each plateau's value inside its inner radius, and is unchanged outside the outer ones.
// In between it is infinitely smooth.
std::shared_ptr<const Profile> flattened_profile(std::shared_ptr<const Profile> profile,
                                                 std::vector<Plateau> plateaus);

}  // namespace cttk
