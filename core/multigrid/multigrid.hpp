#pragma once

#include <optional>

#include "core/halo/boundary_plan.hpp"
#include "core/halo/copy_plan.hpp"
#include "core/mesh/mesh.hpp"
#include "core/multigrid/direct_solver.hpp"
#include "kernels/multigrid/transfers.hpp"

namespace cttk {

// A full cycle sweeps once on the way down and twice on the way up, with fresh ghosts for each colour, and
// cuts a residual more than tenfold. A light one only sweeps twice on the way up, each time in one trip
// through the cache and with one exchange between. It cuts a residual three- to fivefold, which is nearly all
// that an outer iteration of higher order can use. Refined levels never sweep on the way down, so no flux at
// an interface needs correcting.
enum class Cycle { light, full };

struct MultigridOptions {
  bool screened = false;       // component 0 has a term -q e
  bool drop_constant = false;  // in a closed box, leave its mean alone although q would fix it
  Cycle cycle = Cycle::light;
  bool tensor = false;  // lap e stands for d_i (a^ij d_j e); for light cycles
};

// One V-cycle for (lap - q) e = r over all levels of a mesh and on below it, in single precision, for all
// components at once.
class Multigrid {
 public:
  Multigrid(const Mesh& mesh, const std::vector<Parity>& parities, const MultigridOptions& options);

  // To be set on the open cells before each cycle, times the square of the level's x spacing. In a closed
  // box, r must have zero mean in each component that has a zero mode.
  const MeshField<float>& r() const { return r_; }
  const MeshField<float>& q() const { return q_; }

  // With the tensor option: calls store(level, a) for each level of the mesh, and hands a on down.
  // Collective.
  void set_tensor(const std::function<void(int level, const Field<float>& a)>& store);

  void set_tensor_sweeps(int sweeps) { tensor_sweeps_ = sweeps; }

  // Overwrites e, which has one layer of ghosts. Collective.
  void cycle(const MeshField<float>& e);

  // Improves that e by another cycle for the same r, whose finest grid takes both colours in one trip. Single
  // precision leaves room for two of these. It does nothing unless the finest grid is swept on the way down.
  void repeat();

 private:
  struct Grid {
    Level level;
    Field<float> given;  // r and then q, which are handed down together
    Field<float> r, q, e, a;
  };

  // What joins a grid to the next coarser one. The footprint is its blocks at that resolution.
  struct Link {
    Int3 ratio;
    Grid footprint;
    bool in_place;              // the footprint is the coarser grid itself
    Field<float> defect, no_q;  // if the grid is swept on the way down, or has a tensor
    CopyPlan down, up, halo;
    BoundaryPlan footprint_boundary, boundary;
  };

  int given_components() const { return components_ + (options_.screened ? 1 : 0); }
  Grid make_grid(const Level& level, const Field<float>& given) const;
  Grid make_coarse_grid(const Level& level) const;
  Link make_link(const Grid& fine, const Grid& coarse, bool sweeps_down) const;
  bool sweeps_down(std::size_t n) const;
  void exchange(std::size_t n);
  void cycle_from(std::size_t first);
  const Cells<float>& q_of(std::size_t n, int component) const;
  void smooth_from_zero(std::size_t n);
  const Field<float>& defect_on(std::size_t n);
  void restrict_from(std::size_t n);
  void hand_down(std::size_t n, Field<float> Grid::*field, const Field<float>& fine, float factor);
  void smooth_with_tensor(std::size_t n);
  Prolongation prolongation_to(std::size_t n);
  void smooth_on(std::size_t n, int sweeps, Cycle manner, std::optional<Prolongation> start = {},
                 int first_pass = 0);

  int components_;
  MultigridOptions options_;
  int extra_sweeps_;  // each way: next to a face, interpolation leaves a rougher error
  int tensor_sweeps_ = 2;
  BoundaryRules rules_;
  std::vector<Grid> grids_;  // finest first
  std::vector<Link> links_;
  std::optional<DirectSolver> direct_;
  MeshField<float> r_, q_;
};

}  // namespace cttk
