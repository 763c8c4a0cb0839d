#include "kernels/physics/hamiltonian.hpp"
#include "kernels/physics/punctures.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

LevelCells cells_of(const Mesh& mesh, int level) {
  return {mesh[level].extent(), mesh[level].geometry(), mesh.weight(level), {}};
}

TEST(Physics, AnyNumberOfPuncturesAddsUp) {
  const Mesh mesh = uniform_mesh(box_of({8, 8, 8}, Face::asymptotic));
  const MeshField<double> psi = mesh.field("psi"), Abar = mesh.field("Abar", 6);
  std::vector<Puncture> holes;
  for (int count = 1; count <= 5; ++count) {
    holes.push_back({{1, 0.3 * count, -1}, 0.1 * count, {0, 0, 0.2 * count}, {}});
    store_puncture_fields(cells_of(mesh, 0), holes.data(), count, psi[0].cells(), Abar[0].cells());
    const auto sum_of = [&](auto term) {
      return [&holes, term](const Real3& x) {
        double sum = 0;
        for (const Puncture& hole : holes) sum += term(hole, x - hole.position, length(x - hole.position));
        return sum;
      };
    };
    const auto half_m_over_r = [](const Puncture& hole, const Real3&, double r) {
      return hole.bare_mass / (2 * r);
    };
    const auto Axy = [](const Puncture& hole, const Real3& x, double r) {
      return 1.5 * hole.momentum[2] * x[0] * x[1] * x[2] / std::pow(r, 5);
    };
    EXPECT_LT(largest_error(mesh, psi, sum_of(half_m_over_r)), 1e-14) << count;
    EXPECT_LT(largest_error(mesh, part(Abar, 1), sum_of(Axy)), 1e-14) << count;
  }
}

TEST(Physics, OnlyAnOpenCellWithNegativePsiMakesTheTermsInfinite) {
  const Mesh mesh = refined_mesh(box_of({32, 32, 32}, Face::asymptotic));
  const MeshField<double> u = mesh.field("u", 1, 1), nothing = mesh.uniform(0);
  const MeshField<float> r = mesh.field<float>("r"), q = mesh.field<float>("q");
  const Cells<double> zero = nothing[0].cells();
  const MatterTerms vacuum{zero, zero, zero, zero, zero, zero, 1, false};
  const auto terms_with_dip_at = [&](const Real3& centre, double scale) {
    set(mesh, u, [&](const Real3& x) { return length(x - centre) < 0.06 ? -2 : 0; });
    const PsiEquation equation{{zero, zero}, {u[0].cells(), zero}, zero, zero, vacuum, zero, scale};
    return world().sum(
        psi_residual(cells_of(mesh, 0), 2, equation, r[0].cells(), q[0].cells())[PsiSums::terms_squared]);
  };
  for (const double scale : {0, 1}) {  // without and with other terms than the shear
    EXPECT_TRUE(std::isfinite(terms_with_dip_at({0, 0, 0}, scale)));
    EXPECT_TRUE(std::isinf(terms_with_dip_at({-0.37, -0.37, 0.37}, scale)));
  }
}

}  // namespace
}  // namespace cttk::test
