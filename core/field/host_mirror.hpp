#pragma once

#include "core/field/field.hpp"

namespace cttk {

// A field's values in host memory. On a CPU it is the field itself, and the copies do nothing.
class HostMirror {
 public:
  explicit HostMirror(const Field<double>& field);

  const Cells<double>& cells() const { return cells_; }
  void copy_back() const;

  // A component of a block with its ghosts, as [z][y][x].
  double* block_data(int block, int component) const {
    return &cells_(Cell{block, component, -ghosts_, -ghosts_, -ghosts_});
  }

  // Sets a block's component, without ghosts, from a packed array.
  void write(int block, const double* values, int component = 0) const;

 private:
  DeviceArray<double> device_;
  DeviceArray<double>::host_mirror_type host_;
  Cells<double> cells_;
  Int3 size_;
  int ghosts_;
};

}  // namespace cttk
