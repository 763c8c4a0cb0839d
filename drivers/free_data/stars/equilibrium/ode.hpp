// Adaptive integration by Boost.Odeint, whose headers are slow to compile and so stay in one file.
#pragma once

#include <functional>
#include <limits>
#include <vector>

namespace cttk::ode {

using State = std::vector<double>;
using System = std::function<void(const State& y, State& slope, double t)>;
using Observer = std::function<void(const State& y, double t)>;

// Fehlberg's eighth order is the faster, but its estimate of the error misses what depends on t alone.
enum class Stepper { fehlberg_78, dormand_prince_5 };

struct Control {
  Stepper stepper;
  double tolerance;  // of a step, relative to |y| + size
  State sizes;       // of the first few components; the others are carried along unchecked
  double first_step;
  double longest_step = std::numeric_limits<double>::infinity();
};

// Advances y, and shows it to the observer after each step. False if the solution ends on the way.
bool integrate(const System& system, State& y, double from, double to, const Control& control,
               const Observer& observer = {});

}  // namespace cttk::ode
