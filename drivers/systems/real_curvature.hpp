#pragma once

#include "drivers/systems/state.hpp"

namespace cttk {

// What a method calls the term of K^2 that is not the matter's, and what to do if it is at fault.
struct Blame {
  std::string term;
  std::string cure;
};

// Throws NoSolution with the place, the value and the term at fault if K^2 is negative by more than rounding
// error on any open cell. Overwrites the state's K. Collective.
void require_real_K(const State& state, const std::function<CurvatureTerms(int level)>& terms,
                    const Blame& blame);

}  // namespace cttk
