// One reader for each kind of matter. Each takes the [matter] table, and adds what it finds there.
#pragma once

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {

// Real and complex fields, and their joint potential.
void read_scalar_fields(const Section& matter, const ProfileReader& profile, MatterInput& input);
void read_fluid(const Section& matter, const ProfileReader& profile, MatterInput& input);
void read_raw_sources(const Section& matter, const ProfileReader& profile, MatterInput& input);

}  // namespace cttk::input
