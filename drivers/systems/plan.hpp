// The methods. Each is one file, with its equations, unknowns and advice.
#pragma once

#include <memory>

#include "drivers/input/run_file.hpp"

namespace cttk {

struct State;
class System;

// What the rest of the program may know of a method, for one run.
struct Plan {
  bool solves_psi = false;
  bool solves_W = false;
  bool solves_K = false;
  // In a closed box a number in K^2 takes over psi's constant mode, so the mean of u stays that of the guess.
  bool frees_expansion = false;
  // Whether psi^6 (2/3 d_i K + 8 pi S_i) has an integral that the solve does not change.
  bool source_is_fixed = false;

  std::vector<std::string> warnings;
  std::string advice;  // if no solution is found
  std::unique_ptr<System> (*make_system)(State&) = nullptr;
};

Plan plan_cttk(const RunFile& run);
Plan plan_hybrid(const RunFile& run);
Plan plan_ctt(const RunFile& run);

inline Plan plan_of(const RunFile& run) {
  if (run.solver.method == Method::cttk) return plan_cttk(run);
  return run.solver.method == Method::hybrid ? plan_hybrid(run) : plan_ctt(run);
}

}  // namespace cttk
