#pragma once

#include <cstdint>

#include "core/mesh/domain.hpp"
#include "drivers/formula/formula.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

constexpr int max_random_mode = 128;

struct RandomFieldSpec {
  double mean = 0;
  double rms = 0;    // about the mean, over the box
  Formula spectrum;  // the power of one mode, up to a factor; its one variable is the wave number
  Int3 max_mode{};   // the semi-axes of the ellipsoid of integer wave vectors
  std::uint64_t seed = 0;
};

// A Gaussian random field that does not depend on the cells. Across a reflective face it is even.
// Throws BadInput if the cells cannot hold the modes, or if the spectrum is negative or not finite.
std::shared_ptr<const Profile> random_field(const RandomFieldSpec& spec, const Domain& domain);

}  // namespace cttk
