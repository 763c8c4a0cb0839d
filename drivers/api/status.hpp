#pragma once

#include "core/parallel/errors.hpp"
#include "cttk/cttk.h"

namespace cttk {

inline int status_of(const std::exception& error) {
  if (dynamic_cast<const BadInput*>(&error) != nullptr) return CTTK_BAD_INPUT;
  return dynamic_cast<const NoSolution*>(&error) != nullptr ? CTTK_NO_SOLUTION : CTTK_FAILED;
}

}  // namespace cttk
