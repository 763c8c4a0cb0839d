#include "drivers/input/matter/kinds.hpp"

namespace cttk::input {

MatterInput read_matter(const Section& matter, const Box& box, int order) {
  MatterInput input;
  const ProfileReader profile{box, order};
  read_scalar_fields(matter, profile, input);
  read_fluid(matter, profile, input);
  read_raw_sources(matter, profile, input);

  input.net_momentum = matter.get("net_momentum", std::string("refuse"))
                           .choice<NetMomentum>({"refuse", "remove", "ignore"})
                           .value_or(NetMomentum::refuse);
  input.newton_constant = matter.get("newton_constant", std::int64_t{1}).positive().value_or(1);
  input.flatten_at_punctures = matter.get("flatten_at_punctures", false).flag().value_or(false);
  return input;
}

}  // namespace cttk::input
