#include "drivers/free_data/normal_frame.hpp"

#include <algorithm>
#include <cmath>

#include "core/mesh/layout.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/output/store/folding.hpp"
#include "kernels/physics/curvature.hpp"
#include "kernels/stencil/jets.hpp"

namespace cttk {
namespace {

// A cube of values about its centre.
struct Cube {
  static constexpr int reach = 4, side = 2 * reach + 1;
  double values[side][side][side];

  CTTK_FUNCTION double operator()(int i, int j, int k) const {
    return values[reach + i][reach + j][reach + k];
  }
};

// The stencil is shifted a little, and the jet moved back, since a formula may be 0 / 0 on an axis.
Symmetric<Jet<2>> metric_at(const std::array<Input, 6>& metric, const Domain& domain, const Real3& point,
                            const Real3& spacing) {
  const JetDifferences d(8, {1 / spacing[0], 1 / spacing[1], 1 / spacing[2]});
  const Real3 shift = 1e-6 * Real3{0.6, 0.7, 0.8} * spacing;
  std::array<Jet<2>, 6> g{};
  for (int c = 0; c < 6; ++c) {
    Cube cube{};
    for_each_index(IndexBox{{}, {1, 1, 1}}.grown(Cube::reach), [&](const Int3& n) {
      if (n[0] != 0 && n[1] != 0 && n[2] != 0) return;  // no difference reads it
      const FoldedPoint x =
          fold(domain, point + shift + Real3{1.0 * n[0], 1.0 * n[1], 1.0 * n[2]} * spacing, true);
      cube.values[Cube::reach + n[0]][Cube::reach + n[1]][Cube::reach + n[2]] =
          x.mirroring.sign(tensor_parities()[c]) * metric[c].profile->at(x.position);
    });
    g[c] = d.second(cube);
    for (int i = 0; i < 3; ++i) g[c].v[1 + i] -= dot(shift, gradient_of(partial(g[c], i)));
    g[c].v[0] -= dot(shift, gradient_of(g[c]));
  }
  return {g[0], g[1], g[2], g[3], g[4], g[5]};
}

// The part of d_k Gamma^m_ij + Gamma^m_kn Gamma^n_ij that is symmetric in i, j and k, as [k][m].
Rows<SymmetricTensor> cubic_terms(const CurvedPoint& point) {
  Rows<SymmetricTensor> cubic{};
  for (int m = 0; m < 3; ++m) {
    Vec3<SymmetricTensor> plain{};
    for (int k = 0; k < 3; ++k)
      plain[k] = point.slope[k][m] + combination(point.Gamma[m].row(k), point.Gamma);
    for (int k = 0; k < 3; ++k)
      cubic[k][m] = (1.0 / 3) *
                    (plain[k] + symmetrised(Rows<double>{plain[0].row(k), plain[1].row(k), plain[2].row(k)}));
  }
  return cubic;
}

}  // namespace

HoleFrame normal_frame(const std::array<Input, 6>& metric, const Domain& domain, const Real3& point,
                       const Real3& spacing, double reach) {
  const Symmetric<Jet<2>> jets = metric_at(metric, domain, point, spacing);
  const SymmetricTensor g = truncated(truncated(jets));
  if (!(least_minor(g) > 0))
    throw BadInput(fmt::format("{}: the metric is not positive definite at the puncture at {}",
                               metric[0].origin, to_text(point)));
  const CurvedPoint curved(jets);
  const Rows<SymmetricTensor> cubic = cubic_terms(curved);
  const SymmetricTensor axes = square_root(g);
  HoleFrame frame{reach, rows_of(plus_delta(axes, -1.0)), {}, {}};
  double quadratic_size = 0, cubic_size = 0;
  for (int a = 0; a < 3; ++a) {
    frame.Q[a] = combination(axes.row(a), curved.Gamma);
    quadratic_size += square(frame.Q[a]);
    for (int k = 0; k < 3; ++k) {
      frame.C[a][k] = combination(axes.row(a), cubic[k]);
      cubic_size += square(frame.C[a][k]);
    }
  }
  const double bending = std::max(std::sqrt(quadratic_size), std::pow(cubic_size, 0.25));
  if (square(plus_delta(g, -1.0)) < 1e-24 && bending * reach < 1e-4 && quadratic_size * reach * reach < 1e-20)
    return {};
  // The series must stay small against the distance, or |X| would vanish somewhere.
  frame.radius = std::min(reach, 1 / bending);
  return frame;
}

}  // namespace cttk
