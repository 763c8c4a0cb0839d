#pragma once

#include <cstdint>

#include "drivers/input/profiles/profile.hpp"

namespace cttk {

// A function of the Python that started this program, which evaluates it at whichever points are asked for.
// python/cttk/functions.py is the other end, and describes the messages.
std::shared_ptr<const Profile> served_profile(std::int64_t function);

}  // namespace cttk
