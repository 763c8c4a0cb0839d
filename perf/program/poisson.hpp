#pragma once

#include "core/halo/ghost_filler.hpp"
#include "core/multigrid/multigrid.hpp"

namespace cttk {

// lap u = f by plain V-cycles: the problem on which the multigrid is tested, and compared with other solvers.
// In a closed box f must have zero mean.
class Poisson {
 public:
  Poisson(const Mesh& mesh, int order, Cycle cycle);

  const MeshField<double>& u() const { return u_; }
  const MeshField<double>& f() const { return f_; }

  // The L2 norm of f - lap u. Collective, as is cycle().
  double residual();

  // Corrects u for the last residual. See Multigrid::repeat() for more cycles than one.
  void cycle(int count = 1);

 private:
  const Mesh& mesh_;
  int order_;
  GhostFiller filler_;
  BoundaryRules rules_;
  Multigrid multigrid_;
  MeshField<double> u_, f_;
  MeshField<float> e_;
};

}  // namespace cttk
