#pragma once

#include <filesystem>

#include "core/mesh/domain.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

struct CheckpointSpec {
  std::filesystem::path file;
  std::string component;
  std::optional<Real3> lower;  // where its corner lies; without this it must be as large as the box
};

// One variable of a GRChombo checkpoint. Each point is interpolated, through `stencil` cells along each axis,
// on the finest level that has them all. Throws BadInput with the file; fill() does so too for a NaN.
std::shared_ptr<const Profile> checkpoint_profile(const CheckpointSpec& spec, const Domain& domain,
                                                  int stencil);

}  // namespace cttk
