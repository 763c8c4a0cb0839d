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

  // 1 on open cells and 0 on covered ones.
  const Cells<float>& open(int level) const { return open_[level].cells(); }

  long open_cells(int level) const {
    return levels_[level].layout().cells() -
           (level + 1 < levels() ? levels_[level + 1].layout().cells() / 8 : 0);
  }

  template <class T = double>
  MeshField<T> field(const std::string& label, int components = 1, int ghosts = 0) const {
    MeshField<T> field;
    for (const Level& level : levels_) field.emplace_back(label, level, components, ghosts);
    return field;
  }

  MeshField<double> uniform(double value) const;

  // The finest level that holds a point of the box, and the layout's number of the block there.
  std::pair<int, int> locate(const Real3& x) const;

 private:
  std::vector<Level> levels_;
  MeshField<float> open_;
  Real3 centre_;
};

}  // namespace cttk
