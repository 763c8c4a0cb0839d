#include "drivers/run/net_momentum.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "core/iteration/broyden.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/input/puncture_images.hpp"
#include "kernels/physics/matter.hpp"

namespace cttk {
namespace {

bool any_constrained(const State& state) {
  return momentum_constrained(state, 0) || momentum_constrained(state, 1) || momentum_constrained(state, 2);
}

struct Net {
  Real3 momentum{};  // the integral of psi^6 sqrt(gbar) S_i
  double gross = 0;  // and of its length
};

Net net_of(const State& state, const Sources& sources) {
  const Discretisation& grid = state.grid;
  const MeshField<double> src = grid.ghosted_field("momentum_source", 3);
  const MeshField<double> zero = grid.mesh().uniform(0);
  const double coupling = 8 * pi * state.run.matter.newton_constant;
  const auto store = [&](const Batch& batch) {
    const int l = batch.first();
    return Sums<1>{momentum_source(grid.cells(batch), grid.order(),
                                   {state.psi(l), zero[l].cells(), sources.terms(l), zero[l].cells()},
                                   src[l].cells())};
  };
  Net net{{}, volume_sums<1>(grid.mesh(), store)[0] / coupling};
  for (int axis = 0; axis < 3; ++axis) {
    if (!momentum_constrained(state, axis)) continue;
    for (int l = 0; l < grid.levels(); ++l)
      scale_by_metric(grid.cells(l).extent, state.background.metric(l), src[l].part(axis).cells());
    grid.fill_ghosts(part(src, axis), {vector_parity(axis)});
    net.momentum[axis] = integral(grid.mesh(), part(src, axis)) / coupling;
  }
  return net;
}

// A hole's P is G times a momentum of matter.
Net net_of_all(const State& state) {
  Net net = net_of(state, state.matter.sources);
  for (const Puncture& hole : state.holes) {
    const double weight = share_in_box(state.run.domain, hole.position) / state.run.matter.newton_constant;
    net = {net.momentum + weight * constrained_part(state, hole.momentum),
           net.gross + weight * length(hole.momentum)};
  }
  return net;
}

Real3 net_of_fields(const State& state, const std::vector<ScalarField>& fields, int order) {
  Sources sources(state.grid.mesh(), state.run.matter.newton_constant, state.run.solver.matter_scaling);
  add_scalar_fields(state.grid, state.background, fields, order, 1, sources);
  return net_of(state, sources).momentum;
}

// What discretisation could account for: the change from stencils two orders higher, or else a small part of
// the error that the scheme makes on the longest wave in the box.
bool is_significant(const State& state, const Net& net) {
  const int order = state.grid.order();
  const Int3 cells = state.grid.mesh().domain().cells;
  const double least_error =
      0.01 * std::pow(2 * pi / std::max({cells[0], cells[1], cells[2]}), order) + 1e-12;
  if (length(net.momentum) <= least_error * net.gross) return false;
  const std::vector<ScalarField>& fields = state.matter.scalars;
  const Real3 error = net_of_fields(state, fields, order + 2) - net_of_fields(state, fields, order);
  return length(net.momentum) > 3 * length(error);
}

void refuse_or_ignore(const State& state, const std::string& size, Report& report) {
  const NetMomentum choice = state.run.matter.net_momentum;
  if (choice == NetMomentum::ignore)
    return report.warn(size + "; it is ignored, so the slice violates the momentum constraint by that much");
  throw NoSolution(fmt::format("no solution: {}, and a periodic box can hold none. {}", size,
                               choice == NetMomentum::remove
                                   ? "\"remove\" works on the momenta of scalar fields and Bowen-York holes, "
                                     "and cannot cancel it; change "
                                     "the matter, or set matter.net_momentum = \"ignore\""
                                   : "Set matter.net_momentum = \"remove\" to cancel it by a change of Pi or "
                                     "of the holes' momenta, or "
                                     "\"ignore\" to accept the violation"));
}

// Gives every Bowen-York hole the same change of velocity. Returns whether there is one.
bool remove_from_holes(State& state, const Real3& momentum, const std::string& size, Report& report) {
  double mass = 0;
  for (std::size_t n = 0; n < state.holes.size(); ++n)
    if (!state.run.punctures[n].kerr)
      mass += share_in_box(state.run.domain, state.holes[n].position) * state.holes[n].bare_mass;
  if (mass == 0) return false;
  const Real3 velocity = (-state.run.matter.newton_constant / mass) * momentum;
  for (std::size_t n = 0; n < state.holes.size(); ++n)
    if (!state.run.punctures[n].kerr)
      state.holes[n].momentum = state.holes[n].momentum + state.holes[n].bare_mass * velocity;
  state.replace_holes();
  report.warn(fmt::format("{}; it is removed by adding its bare mass times {} to each hole's momentum", size,
                          to_text(velocity)));
  return true;
}

}  // namespace

bool momentum_constrained(const State& state, int axis) {
  return state.plan.solves_W && state.has_zero_mode(state.first_W() + axis);
}

Real3 constrained_part(const State& state, Real3 v) {
  for (int axis = 0; axis < 3; ++axis) v[axis] = momentum_constrained(state, axis) ? v[axis] : 0;
  return v;
}

bool net_momentum_is_open(const State& state) {
  return any_constrained(state) && (!state.plan.source_is_fixed || state.background.curved());
}

bool has_net_momentum(const State& state) { return is_significant(state, net_of_all(state)); }

std::vector<double> response_to_shift(const State& state) {
  std::vector<double> matrix(9);
  for (int j = 0; j < 3; ++j) {
    if (!momentum_constrained(state, j)) continue;
    Real3 unit{};
    unit[j] = 1;
    for (ScalarField field : state.matter.scalars) {
      field.momentum = state.grid.ghosted_field("slope");
      add_slopes(state.grid, unit, field);
      const Real3 column = net_of_fields(state, {field}, state.grid.order());
      for (int i = 0; i < 3; ++i) matrix[3 * j + i] += column[i];
    }
  }
  return matrix;
}

std::string describe_momentum(const Real3& momentum, double share) {
  return fmt::format("the net momentum is {}, {:.3g} of the momentum constraint's source", to_text(momentum),
                     share);
}

void report_shift(const State& state, const std::string& size, Report& report) {
  if (length(state.matter.momentum_shift) > 0)
    report.warn(fmt::format("{}; it is removed by adding a^j d_j phi to Pi, with a = {}", size,
                            to_text(state.matter.momentum_shift)));
}

void settle_net_momentum(State& state, Report& report) {
  if (!any_constrained(state) || (net_momentum_is_open(state) && state.holes.empty())) return;
  Net net = net_of_all(state);
  const auto size = [&] { return describe_momentum(net.momentum, length(net.momentum) / net.gross); };
  if (state.run.matter.net_momentum == NetMomentum::remove && length(net.momentum) > 1e-13 * net.gross) {
    if (!remove_from_holes(state, net.momentum, size(), report)) {
      const Real3& P = net.momentum;
      const std::vector<double> a = Broyden(response_to_shift(state)).step({0, 0, 0}, {P[0], P[1], P[2]});
      shift_momenta(state.grid, state.background, constrained_part(state, {a[0], a[1], a[2]}), state.matter);
      report_shift(state, size(), report);
    }
    net.momentum = net_of_all(state).momentum;
  }
  if (is_significant(state, net)) refuse_or_ignore(state, size(), report);
}

// It is above discretisation error if it makes up most of the measured violation.
void judge_net_momentum(const State& state, const Constraints& constraints, bool may_refuse, Report& report) {
  const Real3 mean = constrained_part(state, constraints.mean_momentum_density);
  const double share = length(mean) / constraints.rms_momentum_density;
  if (!(share > 0.7) || constraints.total.momentum < 100 * state.run.solver.tolerance) return;
  const double to_momentum = -state.grid.mesh().volume() / (8 * pi * state.run.matter.newton_constant);
  const std::string size = describe_momentum(to_momentum * mean, share * constraints.total.momentum);
  if (may_refuse) return refuse_or_ignore(state, "with this conformal factor " + size, report);
  report.warn(
      size +
      "; no W can cancel it on this metric, so the slice violates the momentum constraint by that much");
}

}  // namespace cttk
