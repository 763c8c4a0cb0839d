#include "drivers/diagnostics/adm.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

// Of src / (8 pi) over the whole space, about the mesh's centre.
struct Moments {
  Real3 momentum{};
  std::array<Real3, 3> dipole{};  // [j][i]: the integral of x_j src_i / (8 pi)
};

Moments matter_moments(const State& state) {
  const Discretisation& grid = state.grid;
  const Mesh& mesh = grid.mesh();
  const MeshField<double> src = grid.ghosted_field("momentum_source", 3);
  for (int l = 0; l < mesh.levels(); ++l)
    momentum_source(grid.cells(l), grid.order(), state.momentum_source(l), src[l].cells());
  grid.fill_ghosts(src, vector_parities());

  const auto whole = [&](const MeshField<double>& density, const Parity& parity) {
    const int copies = mesh.domain().copies(parity);
    return copies == 0 ? 0 : copies * integral(mesh, density) / (8 * pi);
  };
  Moments moments;
  const MeshField<double> moment = grid.ghosted_field("moment");
  for (int i = 0; i < 3; ++i) {
    moments.momentum[i] = whole(part(src, i), vector_parity(i));
    for (int j = 0; j < 3; ++j) {
      for (int l = 0; l < mesh.levels(); ++l)
        first_moment(mesh[l].extent().grown(2), mesh[l].geometry(), j, mesh.centre()[j],
                     src[l].part(i).cells(), moment[l].cells());
      moments.dipole[j][i] = whole(moment, vector_parity(i) * vector_parity(j));
    }
  }
  return moments;
}

// Bowen and York's Abar for a momentum is the Green's function of the momentum constraint, so from afar the
// matter looks like massless punctures: one for its momentum, and a close pair for each column of its dipole.
std::vector<Puncture> far_field_sources(const State& state, const Moments& moments, double mass) {
  std::vector<Puncture> sources = state.background.holes.punctures;
  const Real3& centre = state.grid.mesh().centre();
  for (const Puncture& hole : sources) mass -= hole.bare_mass;
  sources.push_back({centre, mass, moments.momentum, {}});
  for (int j = 0; j < 3; ++j) {
    Real3 step{};
    step[j] = 1e-3 * state.grid.mesh().domain().length(j);
    for (const double side : {-1.0, 1.0})
      sources.push_back({centre + side * step, 0, (0.5 * side / step[j]) * moments.dipole[j], {}});
  }
  return sources;
}

// (1 / 16 pi) times the integral of psi^-7 Abar^2 beyond the open faces, along rays from the centre through
// them: the point at x / s for 0 < s < 1 stands for the volume (x . normal) dA ds / s^4.
double mass_beyond_box(const Mesh& mesh, const std::vector<Puncture>& sources) {
  // Three-point Gauss-Legendre on each of several panels of [0, 1].
  constexpr int panels = 4;
  std::vector<std::pair<double, double>> rule;
  for (int panel = 0; panel < panels; ++panel)
    for (int n = -1; n <= 1; ++n)
      rule.emplace_back((panel + 0.5 + 0.5 * n * std::sqrt(0.6)) / panels,
                        (n == 0 ? 8.0 : 5.0) / (18 * panels));

  const Domain& domain = mesh.domain();
  const int points = static_cast<int>(rule.size());
  double sum = 0;
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    if (!is_open(domain.faces[axis][face % 2])) continue;
    const int b = (axis + 1) % 3;
    const int c = (axis + 2) % 3;
    for_each_index({{}, {points, points, points}}, [&](const Int3& n) {
      Real3 x{};
      x[axis] = domain.face_position(axis, face % 2);
      x[b] = domain.lower[b] + rule[n[1]].first * domain.length(b);
      x[c] = domain.lower[c] + rule[n[2]].first * domain.length(c);
      const Real3 ray = x - mesh.centre();
      const double s = rule[n[0]].first;
      const PunctureFields far =
          puncture_fields(sources.data(), static_cast<int>(sources.size()), mesh.centre() + (1 / s) * ray, 0);
      const double volume = std::abs(ray[axis]) * domain.length(b) * domain.length(c) * rule[n[0]].second *
                            rule[n[1]].second * rule[n[2]].second / squared(s * s);
      sum += volume * square(far.Abar) / std::pow(1 + far.psi, 7);
    });
  }
  return domain.copies(even_parity) * sum / (16 * pi);
}

}  // namespace

AdmQuantities adm_on_plain_background(const State& state, double mass_in_box) {
  const Mesh& mesh = state.grid.mesh();
  const Moments moments = state.plan.solves_W ? matter_moments(state) : Moments{};
  const auto& D = moments.dipole;
  AdmQuantities adm{mass_in_box, moments.momentum,
                    Real3{D[1][2] - D[2][1], D[2][0] - D[0][2], D[0][1] - D[1][0]} +
                        cross(mesh.centre(), moments.momentum)};
  add_own_momenta(state.background.holes.punctures, adm);
  adm.mass += mass_beyond_box(mesh, far_field_sources(state, moments, adm.mass));
  return adm;
}

}  // namespace cttk
