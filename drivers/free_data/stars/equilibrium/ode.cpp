#include "drivers/free_data/stars/equilibrium/ode.hpp"

#include <algorithm>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>

namespace cttk::ode {
namespace {

namespace odeint = boost::numeric::odeint;

constexpr int most_attempts = 200000;

// Odeint's own has one size for all components, and lets a NaN pass.
struct ErrorChecker {
  const Control* control;

  template <class Algebra>
  double error(Algebra& /*algebra*/, const State& y, const State& /*slope*/, const State& errors,
               double /*step*/) const {
    double worst = 0;
    for (std::size_t n = 0; n < control->sizes.size(); ++n) {
      const double share = std::abs(errors[n]) / (control->tolerance * (std::abs(y[n]) + control->sizes[n]));
      if (std::isnan(share)) return HUGE_VAL;
      worst = std::max(worst, share);
    }
    return worst;
  }
};

template <class Scheme>
bool integrate_by(const System& system, State& y, double t, double to, const Control& control,
                  const Observer& observer) {
  odeint::controlled_runge_kutta<Scheme, ErrorChecker> stepper(ErrorChecker{&control});
  double step = control.first_step;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    step = std::min(step, control.longest_step);
    const bool last = step >= to - t;
    if (2 * step > to - t) step = last ? to - t : (to - t) / 2;  // no sliver is left for the end
    if (stepper.try_step(std::cref(system), y, t, step) == odeint::success) {
      if (observer) observer(y, last ? to : t);
      if (last) return true;
    }
    if (!(step > 1e-14 * std::abs(t))) break;
  }
  return false;
}

}  // namespace

bool integrate(const System& system, State& y, double from, double to, const Control& control,
               const Observer& observer) {
  return control.stepper == Stepper::fehlberg_78
             ? integrate_by<odeint::runge_kutta_fehlberg78<State>>(system, y, from, to, control, observer)
             : integrate_by<odeint::runge_kutta_dopri5<State>>(system, y, from, to, control, observer);
}

}  // namespace cttk::ode
