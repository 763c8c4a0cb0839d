#include "perf/program/poisson.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "perf/program/poisson_residual.hpp"

namespace cttk {

Poisson::Poisson(const Mesh& mesh, int order, Cycle cycle)
    : mesh_(mesh),
      order_(order),
      filler_(mesh, order, order / 2),
      rules_(BoundaryRules::conditions(mesh.domain(), {even_parity}, order, mesh.centre())),
      multigrid_(mesh, {even_parity}, {false, false, cycle}),
      u_(mesh.field("u", 1, order / 2)),
      f_(mesh.field("f")),
      e_(mesh.field<float>("correction", 1, 1)) {}

double Poisson::residual() {
  filler_.restrict_and_fill(u_, rules_);
  return std::sqrt(volume_sums<1>(mesh_, [&](const Batch& batch) {
    const int l = batch.first();
    return Sums<1>{poisson_residual(batch.extent(), batch.geometry(), order_, mesh_.weight(l), u_[l].cells(),
                                    f_[l].cells(), multigrid_.r()[l].cells())};
  })[0]);
}

void Poisson::cycle(int count) {
  multigrid_.cycle(e_);
  for (int n = 1; n < count; ++n) multigrid_.repeat();
  add_scaled(u_, 1, e_);
}

}  // namespace cttk
