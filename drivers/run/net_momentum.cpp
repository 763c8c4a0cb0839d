#include "drivers/run/net_momentum.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "core/iteration/broyden.hpp"
#include "core/parallel/errors.hpp"
#include "kernels/physics/matter.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

bool constrained(const State& state, int axis) {
  return state.solves_W && state.has_zero_mode(state.first_W() + axis);
}

bool any_constrained(const State& state) {
  return constrained(state, 0) || constrained(state, 1) || constrained(state, 2);
}

struct Net {
  Real3 momentum{};  // the integral of psi^6 S_i
  double gross = 0;  // and of its length
};

Net net_of(const State& state, const Sources& sources) {
  const Discretisation& grid = state.grid;
  const MeshField<double> src = grid.ghosted_field("momentum_source", 3);
  const MeshField<double> no_K = grid.mesh().uniform(0);
  const double coupling = 8 * pi * state.run.matter.newton_constant;
  Net net;
  net.gross = volume_sums<1>(grid.mesh(),
                             [&](int l) {
                               return Sums<1>{momentum_source(
                                   grid.cells(l), grid.order(),
                                   {state.psi(l), no_K[l].cells(), sources.terms(l)}, src[l].cells())};
                             })[0] /
              coupling;
  for (int axis = 0; axis < 3; ++axis) {
    if (!constrained(state, axis)) continue;
    grid.fill_ghosts(part(src, axis), {vector_parity(axis)});
    net.momentum[axis] = integral(grid.mesh(), part(src, axis)) / coupling;
  }
  return net;
}

Real3 net_of_fields(const State& state, const std::vector<ScalarField>& fields, int order) {
  Sources sources(state.grid.mesh(), state.run.matter.newton_constant,
                  state.run.solver.method == Method::ctt);
  add_scalar_fields(state.grid, fields, order, 1, sources);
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

void add_slopes(const Discretisation& grid, const Real3& a, const ScalarField& field) {
  for (int l = 0; l < grid.levels(); ++l)
    add_slope(grid.cells(l), grid.order(), a, field.value[l].cells(), field.momentum[l].cells());
  grid.fill_ghosts(field.momentum, {field.parity});
}

// d(net momentum)/da, column by column: the net momentum of the fields with Pi = d_j phi.
std::vector<double> response(const State& state) {
  std::vector<double> matrix(9);
  for (int j = 0; j < 3; ++j) {
    if (!constrained(state, j)) continue;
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

// Pi += a^j d_j phi, in every field.
void shift_momenta(State& state, const std::vector<double>& step) {
  Real3 a{};
  for (int axis = 0; axis < 3; ++axis) a[axis] = constrained(state, axis) ? step[axis] : 0;
  Matter& matter = state.matter;
  add_scalar_fields(state.grid, matter.scalars, state.grid.order(), -1, matter.sources);
  for (const ScalarField& field : matter.scalars) add_slopes(state.grid, a, field);
  add_scalar_fields(state.grid, matter.scalars, state.grid.order(), 1, matter.sources);
  state.momentum_shift = state.momentum_shift + a;
}

std::vector<double> as_vector(const Real3& v) { return {v[0], v[1], v[2]}; }

std::string describe(const Real3& momentum, double share) {
  return fmt::format("the net momentum is {}, {:.3g} of the momentum constraint's source", to_text(momentum),
                     share);
}

void refuse_or_ignore(const State& state, const std::string& size, Report& report) {
  const NetMomentum choice = state.run.matter.net_momentum;
  if (choice == NetMomentum::ignore)
    return report.warn(size + "; it is ignored, so the slice violates the momentum constraint by that much");
  throw NoSolution(fmt::format(
      "no solution: {}, and a periodic box can hold none. {}", size,
      choice == NetMomentum::remove
          ? "\"remove\" works on the scalar fields' momenta, and cannot cancel it; change the matter, or set "
            "matter.net_momentum = \"ignore\""
          : "Set matter.net_momentum = \"remove\" to cancel it by a change of Pi, or \"ignore\" to accept "
            "the violation"));
}

void report_removal(const State& state, const std::string& size, Report& report) {
  report.warn(fmt::format("{}; it is removed by adding a^j d_j phi to Pi, with a = {}", size,
                          to_text(state.momentum_shift)));
}

}  // namespace

bool net_momentum_depends_on_K(const State& state) {
  return any_constrained(state) && !state.solves_psi && !state.u[0].is_uniform();
}

void settle_net_momentum(State& state, Report& report) {
  if (!any_constrained(state) || net_momentum_depends_on_K(state)) return;
  Net net = net_of(state, state.matter.sources);
  const auto size = [&] { return describe(net.momentum, length(net.momentum) / net.gross); };
  if (state.run.matter.net_momentum == NetMomentum::remove && length(net.momentum) > 1e-13 * net.gross) {
    const std::string before = size();
    shift_momenta(state, Broyden(response(state)).step({0, 0, 0}, as_vector(net.momentum)));
    net.momentum = net_of(state, state.matter.sources).momentum;
    if (length(state.momentum_shift) > 0) report_removal(state, before, report);
  }
  if (is_significant(state, net)) refuse_or_ignore(state, size(), report);
}

void solve_without_net_momentum(State& state, OuterIteration& iteration, Report& report) {
  constexpr int most_rounds = 20;
  const double tolerance = state.run.solver.tolerance;
  const double to_momentum = state.grid.mesh().volume() / (8 * pi * state.run.matter.newton_constant);
  Broyden broyden(response(state));
  Equations& equations = iteration.equations();
  std::string before;
  for (int round = 0; round < most_rounds; ++round) {
    iteration.solve(tolerance);
    const Real3 momentum = to_momentum * equations.mean_source();
    const double share = length(equations.mean_source()) / equations.momentum_terms();
    if (round == 0) before = describe(momentum, share);
    if (!(share > 10 * tolerance)) break;
    const std::vector<double> step = broyden.step(as_vector(state.momentum_shift), as_vector(momentum));
    if (round + 1 == most_rounds || length({step[0], step[1], step[2]}) < 1e-14) break;  // judged later
    shift_momenta(state, step);
    equations.refresh();
  }
  if (length(state.momentum_shift) > 0) report_removal(state, before, report);
}

// It is above discretisation error if it makes up most of the measured violation.
void judge_net_momentum(const State& state, const Constraints& constraints, Report& report) {
  Real3 mean{};
  for (int axis = 0; axis < 3; ++axis)
    mean[axis] = constrained(state, axis) ? constraints.mean_momentum_density[axis] : 0;
  const double share = length(mean) / constraints.rms_momentum_density;
  if (!(share > 0.7) || constraints.total.momentum < 100 * state.run.solver.tolerance) return;
  const double to_momentum = -state.grid.mesh().volume() / (8 * pi * state.run.matter.newton_constant);
  refuse_or_ignore(
      state, "with this conformal factor " + describe(to_momentum * mean, share * constraints.total.momentum),
      report);
}

}  // namespace cttk
