#pragma once

#include "core/iteration/broyden.hpp"
#include "drivers/systems/iteration.hpp"

namespace cttk {

// Solves again and again, turning a vector until the net momentum in a closed box vanishes. That vector is
//   the tilt of K about the holes, if there are any;
//   else the shift of Pi, if the run asks to remove the momentum;
//   else the mean of W, which a curved metric makes count.
// In any other case it solves once. Collective.
class MomentumBalance {
 public:
  MomentumBalance(State& state, Iteration& iteration);

  void solve(double tolerance);

  // After the last solve.
  void report(Report& report) const;

 private:
  enum class Knob { none, tilt, shift, W_mean };

  Knob choose_knob() const;
  void turn_to(const Real3& value);
  Real3 momentum() const;
  double share() const;
  void measure_response(double tolerance);

  State& state_;
  Iteration& iteration_;
  Knob knob_;
  Real3 value_{};
  double stride_ = 0;  // the longest step
  double first_abar_ = 0;
  std::optional<Broyden> broyden_;
  std::string first_size_;
};

}  // namespace cttk
