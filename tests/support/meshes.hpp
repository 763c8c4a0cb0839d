// Meshes and fields for the tests of kernels and core.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "core/field/host_mirror.hpp"
#include "core/mesh/block_size.hpp"
#include "core/mesh/mesh.hpp"
#include "core/mesh/refinement.hpp"

namespace cttk::test {

using Function = std::function<double(const Real3&)>;

inline Communicator world() { return Communicator(MPI_COMM_WORLD); }

// From -1/2 to 1/2 along x, with cubic cells.
inline Domain box_of(const Int3& cells, Face face) {
  Domain domain;
  domain.cells = cells;
  for (int axis = 0; axis < 3; ++axis) {
    domain.upper[axis] = 0.5 * cells[axis] / cells[0];
    domain.lower[axis] = -domain.upper[axis];
    domain.faces[axis] = {face, face};
  }
  return domain;
}

inline Mesh uniform_mesh(const Domain& domain, const Int3& block_size) {
  return {{Layout::covering(domain, block_size, world().size())}, world(), {}};
}

inline Mesh uniform_mesh(const Domain& domain) {
  return uniform_mesh(domain, covering_block_size(domain.cells, world().size(), 8));
}

// Two refined levels of small blocks around two points, one of them near a face: convex and concave corners.
inline Mesh refined_mesh(const Domain& domain) {
  const int ranks = world().size();
  std::vector<Layout> levels{Layout::covering(domain, {8, 8, 8}, ranks)};
  for (int l = 1; l <= 2; ++l) {
    const Layout lattice(domain.refined(l), {8, 8, 8}, {}, ranks);
    std::vector<Int3> blocks = blocks_in_ball(lattice, {0.02, -0.01, 0.03}, 0.17 / (l * l));
    for (const Int3& block : blocks_in_ball(lattice, {0.47, 0.3, -0.45}, 0.02)) blocks.push_back(block);
    levels.emplace_back(lattice.domain(), lattice.block_size(), blocks, ranks);
  }
  return {nested(levels), world(), {}};
}

// Calls visit(value, position) on a field's cells and `ghosts` layers around them.
inline void visit_cells(const Mesh& mesh, const MeshField<double>& field, int ghosts,
                        const std::function<void(double&, const Real3&)>& visit) {
  for (int l = 0; l < mesh.levels(); ++l) {
    const HostMirror host(field[l]);
    for (int block = 0; block < mesh[l].blocks(); ++block)
      for_each_index(IndexBox{{}, mesh[l].layout().block_size()}.grown(ghosts), [&](const Int3& at) {
        visit(host.cells()(Cell{block, 0, at[2], at[1], at[0]}), mesh[l].position(block, at));
      });
    host.copy_back();
  }
}

inline void set(const Mesh& mesh, const MeshField<double>& field, const Function& f, int ghosts = 0) {
  visit_cells(mesh, field, ghosts, [&](double& value, const Real3& x) { value = f(x); });
}

inline double largest_error(const Mesh& mesh, const MeshField<double>& field, const Function& f,
                            int ghosts = 0) {
  double largest = 0;
  visit_cells(mesh, field, ghosts, [&](double& value, const Real3& x) {
    largest = std::isfinite(value) ? std::max(largest, std::abs(value - f(x))) : HUGE_VAL;
  });
  return mesh.comm().max(largest);
}

// Of this degree in each coordinate, and with no symmetry.
inline Function polynomial_of_degree(int degree) {
  return [degree](const Real3& x) {
    return (std::pow(x[0] + 0.4, degree) + 0.3) * (std::pow(x[1] - 0.6, degree) - x[1]) *
           (std::pow(x[2] + 0.7, degree) + 1);
  };
}

}  // namespace cttk::test
