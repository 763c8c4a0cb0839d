#include <fmt/format.h>

#include <climits>
#include <cmath>

#include "drivers/formula/lapse.hpp"
#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

Method read_method(const Section& solver, const Box& box, const RunFile& run) {
  const bool closed = !box || box->closed();
  const char* usual = run.geometry.keep_trace ? "ctt" : closed && run.punctures.empty() ? "cttk" : "hybrid";
  const Entry entry = solver.get("method", std::string(usual));
  // After a mistake, the method that objects to no other key.
  const Method method = entry.choice<Method>({"cttk", "hybrid", "ctt"}).value_or(Method::ctt);
  if (run.geometry.keep_trace && method != Method::ctt)
    entry.refuse(
        "only method = \"ctt\" can keep the trace of geometry.curvature; the other methods solve for K");
  if (!closed && method == Method::cttk) {
    entry.refuse(
        "cttk with an open boundary gives a slice of Painleve-Gullstrand type, in which W falls as "
        "r^(-1/2) and not as 1/r; use method = \"hybrid\"");
  }
  return method;
}

Ansatz read_ansatz(const Section& solver, const Box& box, const RunFile& run) {
  const Entry entry = solver.get("ansatz", std::string("direct"));
  const Ansatz ansatz = entry.choice<Ansatz>({"direct", "compact", "noncompact"}).value_or(Ansatz::direct);
  if (box && ansatz == Ansatz::compact && !box->isolated()) {
    entry.refuse(
        "the compact form multiplies the source by x^j, which is not periodic, so it needs an open "
        "boundary along every axis; use \"noncompact\" or \"direct\"");
  }
  if (run.curved() && ansatz != Ansatz::direct)
    entry.refuse("the splits hold only on a flat conformal metric; use \"direct\"");
  return ansatz;
}

void read_mean_curvature(const Section& solver, const Box& box, const RunFile& run, SolverInput& input) {
  const Entry K = solver.find("K");
  const Input given = K ? ProfileReader{box, input.order}(K) : Input{};
  if (given.profile) input.K = given.profile->constant();
  if (given.profile && !input.K) input.K_profile = given;
  if (given.profile && input.method != Method::ctt) {
    K.refuse("only method = \"ctt\" takes a constant K, or a profile; the other methods solve for it");
  } else if (!std::isfinite(input.K.value_or(0))) {
    K.refuse("must be finite");
  } else if (input.K.value_or(0) != 0 && box && !box->closed()) {
    K.refuse("must be 0 with an open boundary: a slice of constant K is not asymptotically flat otherwise");
  } else if (input.K.value_or(0) != 0 && !run.punctures.empty()) {
    K.refuse("must vanish at punctures, where psi^5 K^2 diverges; leave it out, and it is found");
  }
  const Entry sign = solver.get("sign_of_K", std::int64_t{input.K.value_or(0) > 0 ? 1 : -1});
  const double value = sign.real().value_or(-1);
  if (value != 1 && value != -1) sign.refuse("must be -1 (expanding) or 1 (collapsing)");
  // A stored run file has the default sign filled in, and --set solver.K must still work on it.
  input.sign_of_K = (input.K.value_or(0) != 0 ? *input.K : value) > 0 ? 1 : -1;
  if (value == -input.sign_of_K) sign.warn("has no effect, since solver.K is given with the other sign");
}

MatterScaling read_matter_scaling(const Section& solver, Method method) {
  const Entry entry = solver.find("rescale_matter");
  const std::optional<bool> rescale = entry.flag();
  if (method == Method::ctt) return rescale.value_or(true) ? MatterScaling::conformal : MatterScaling::kept;
  if (rescale == true) entry.warn("has no effect: only method = \"ctt\" rescales the matter");
  return MatterScaling::kept;
}

}  // namespace

int read_order(const Section& solver) {
  const int usual = SolverInput{}.order;
  const Entry order = solver.get("order", std::int64_t{usual});
  const double wanted = order.real().value_or(usual);
  if (wanted == 2 || wanted == 4 || wanted == 6) return static_cast<int>(wanted);
  order.refuse(fmt::format("must be 2, 4 or 6, not {}", wanted));
  return usual;
}

SolverInput read_solver(const Section& solver, const Box& box, int order, const RunFile& run) {
  SolverInput input;
  input.method = read_method(solver, box, run);
  input.ansatz = read_ansatz(solver, box, run);
  input.order = order;
  input.matter_scaling = read_matter_scaling(solver, input.method);
  if (run.geometry.metric) input.max_iterations *= 10;  // the count grows with the metric's anisotropy

  read_mean_curvature(solver, box, run, input);
  input.conformal_factor = ProfileReader{box, input.order}(solver.get("conformal_factor", std::int64_t{1}));

  const Entry tolerance = solver.get("tolerance", input.tolerance);
  input.tolerance = tolerance.positive().value_or(input.tolerance);
  if (input.tolerance >= 1) tolerance.refuse("must be below 1: it is relative to the equations' terms");
  input.max_iterations =
      solver.get("max_iterations", std::int64_t{input.max_iterations}).integer(1, INT_MAX).value_or(1);
  const Entry interval = solver.get("checkpoint_seconds", input.checkpoint_seconds);
  input.checkpoint_seconds = interval.real().value_or(0);
  if (input.checkpoint_seconds < 0) interval.refuse("must not be negative");
  input.use_mirrors = solver.get("use_mirrors", input.use_mirrors).flag().value_or(true);
  return input;
}

std::string read_lapse(const Section& solver, bool with_stars) {
  const Entry entry = solver.get("lapse", std::int64_t{1});
  std::string text = entry.formula_text().value_or("1");
  // The solution file keeps the parameters but not the tables.
  const std::map<std::string, double>& parameters = entry.context().scope.parameters;
  entry.context().report.attempt(entry.origin(), [&] {
    text = self_contained_lapse(text, entry.context());
    const Formula lapse = lapse_formula(text, parameters, with_stars);
    if (lapse.uses("psi") && parameters.count("psi") > 0) {
      throw BadInput("'psi' is both the conformal factor and a parameter; rename the parameter");
    }
    const double value = lapse.constant().value_or(1);
    if (!(value > 0) || std::isinf(value)) throw BadInput(fmt::format("must be positive, not {}", value));
  });
  return text;
}

}  // namespace cttk::input
