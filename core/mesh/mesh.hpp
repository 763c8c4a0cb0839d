#pragma once

#include "core/field/field.hpp"

namespace cttk {

// Nested levels, each twice as fine as the one before. Coarse cells stay where a finer level covers them;
// the others are "open", and make up the composite grid.
class Mesh {
 public:
  // Fields fall off with the distance from `centre` at asymptotic faces.
  Mesh(const std::vector<Layout>& layouts, const Communicator& comm, const Real3& centre);

  int levels() const { return static_cast<int>(levels_.size()); }
  const Level& operator[](int level) const { return levels_[level]; }
  const Communicator& comm() const { return levels_[0].comm(); }
  const Domain& domain() const { return levels_[0].domain(); }
  const Real3& centre() const { return centre_; }
  double volume() const { return domain().length(0) * domain().length(1) * domain().length(2); }

  // Each is as long as the block sizes allow.
  const std::vector<Batch>& batches() const { return batches_; }
  // The levels first ... end - 1, which must lie within one of those.
  Batch batch(int first, int end) const { return {{levels_.begin() + first, levels_.begin() + end}, first}; }

  // A cell's weight in an integral: its volume over that of a cell of level 0, or zero if it is covered.
  const Cells<float>& weight(int level) const { return weight_[level].cells(); }

  long open_cells(int level) const {
    return levels_[level].layout().cells() -
           (level + 1 < levels() ? levels_[level + 1].layout().cells() / 8 : 0);
  }

  template <class T = double>
  MeshField<T> field(const std::string& label, int components = 1, int ghosts = 0) const {
    MeshField<T> field;
    for (const Batch& batch : batches_) {
      const Field<T> whole(label, batch.extent(components), ghosts);
      for (int n = 0; n < batch.size(); ++n)
        field.push_back(whole.blocks(batch.blocks_before(n), batch[n].blocks()));
    }
    return field;
  }

  MeshField<double> uniform(double value) const;

  // The finest level that holds a point of the box, and the layout's number of the block there.
  std::pair<int, int> locate(const Real3& x) const;

 private:
  std::vector<Level> levels_;
  std::vector<Batch> batches_;
  MeshField<float> weight_;
  Real3 centre_;
};

}  // namespace cttk
