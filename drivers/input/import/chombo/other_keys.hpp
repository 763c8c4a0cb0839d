// The keys that are left once the physics is translated.
#pragma once

#include <set>

#include "drivers/input/import/chombo/dialect.hpp"

namespace cttk::grtresna {

// Takes GRTresna's keys that mean nothing here, and returns comments that name them with the reason.
std::string list_keys_without_effect(ChomboParameters& file, Dialect dialect);

// Takes the key, and warns that it has no effect unless each of its values is the harmless one.
void warn_unless(ChomboParameters& file, const std::string& key, double harmless, const std::string& cause);

// Lines of [parameters] for all keys that are not yet taken, with a warning each. None gets one of the
// `names` in use.
std::string users_parameters(ChomboParameters& file, std::set<std::string> names);

// Short, and without the control characters that a TOML comment forbids.
std::string for_comment(const std::string& text);

}  // namespace cttk::grtresna
