#pragma once

#include <vector>

#include "core/mesh/mesh.hpp"
#include "kernels/vector/anderson_kernels.hpp"

namespace cttk {

// Anderson acceleration of x <- x + damping * f(x). The history is in single precision: it only shapes steps,
// and each step starts from a residual in double precision. Of earlier f it needs only products, and keeps
// only sketches.
class Anderson {
 public:
  // The first `measured` components decide the mixing, so those should be of one physical dimension.
  Anderson(const Mesh& mesh, int components, int measured, double damping, int depth = anderson_depth);

  // Where the next f is to be written. It has one layer of ghosts.
  const MeshField<float>& correction() const { return correction_; }

  // Collective.
  void step(const MeshField<double>& x);

  // Makes room for a history of at least this many steps, and restarts.
  void deepen(int depth);

  // Takes back the last step, and forgets the history. The last f stays, for advance().
  void undo(const MeshField<double>& x);

  // x += share * damping * the last f
  void advance(const MeshField<double>& x, double share) const;

  // Forgets the history.
  void restart() { known_ = 0; }

 private:
  void update_products();
  std::vector<double> mixing() const;
  void fold_oldest(const Batch& batch, const std::vector<double>& gamma) const;

  const Mesh& mesh_;
  int components_;
  int measured_;
  float damping_;
  int known_ = 0;  // earlier corrections in the history

  MeshField<float> correction_;
  // Newest first.
  std::vector<std::vector<Field<float>>> sketches_;  // of each batch; one more than the depth
  std::vector<MeshField<float>> differences_;
  std::vector<std::vector<double>> products_;  // of the sketches
};

}  // namespace cttk
