#include "drivers/input/matter/kinds.hpp"

namespace cttk::input {

void read_raw_sources(const Section& matter, const ProfileReader& profile, MatterInput& input) {
  const Section raw(matter.find("raw"));
  if (!raw) return;
  input.raw = RawInput{profile(raw.get("rho", std::int64_t{0})), profile.three(raw.get_three("S", {}))};
}

}  // namespace cttk::input
