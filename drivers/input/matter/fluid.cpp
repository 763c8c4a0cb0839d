#include "drivers/input/matter/kinds.hpp"

namespace cttk::input {

void read_fluid(const Section& matter, const ProfileReader& profile, MatterInput& input) {
  const Section fluid(matter.find("fluid"));
  if (!fluid) return;
  input.fluid = FluidInput{profile(fluid.require("density")), profile(fluid.get("pressure", std::int64_t{0})),
                           profile.three(fluid.get_three("velocity", {}))};
}

}  // namespace cttk::input
