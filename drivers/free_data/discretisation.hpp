#pragma once

#include "core/halo/ghost_filler.hpp"
#include "kernels/physics/variables.hpp"

namespace cttk {

// A mesh, the order of the scheme on it, and the ghosts of stored fields: one layer more than the solver's
// own stencils read, for interpolation and for the check of the constraints, which are two orders higher.
class Discretisation {
 public:
  Discretisation(const std::vector<Layout>& layouts, const Communicator& comm, const Real3& centre, int order)
      : mesh_(layouts, comm, centre), order_(order), filler_(mesh_, order, order / 2 + 1) {}
  Discretisation(const Discretisation&) = delete;
  Discretisation& operator=(const Discretisation&) = delete;
  ~Discretisation() = default;

  const Mesh& mesh() const { return mesh_; }
  const Communicator& comm() const { return mesh_.comm(); }
  int levels() const { return mesh_.levels(); }
  int order() const { return order_; }
  int ghosts() const { return filler_.ghosts(); }

  LevelCells cells(int l) const {
    return {mesh_[l].extent(), mesh_[l].geometry(), mesh_.weight(l), mesh_.centre()};
  }

  // For the kernels that take a batch. Their fields are those of its first level.
  LevelCells cells(const Batch& batch) const {
    return {batch.extent(), batch.geometry(), mesh_.weight(batch.first()), mesh_.centre()};
  }

  MeshField<double> ghosted_field(const std::string& label, int components = 1) const {
    return mesh_.field(label, components, ghosts());
  }

  void fill_ghosts(const MeshField<double>& field,
                   const std::vector<Parity>& parities = {even_parity}) const {
    filler_.fill_known(field, parities);
  }

 private:
  Mesh mesh_;
  int order_;
  mutable GhostFiller filler_;  // only its buffers change
};

}  // namespace cttk
