#include "core/field/host_mirror.hpp"

#include <algorithm>

namespace cttk {

HostMirror::HostMirror(const Field<double>& field)
    : device_(field.storage()),
      host_(Kokkos::create_mirror_view(device_)),
      cells_(field.cells()),
      size_(field.extent().size),
      ghosts_(field.ghosts()) {
  if (device_.size() == 0) return;
  Kokkos::deep_copy(host_, device_);
  cells_.origin = host_.data() + (cells_.origin - device_.data());
}

void HostMirror::copy_back() const {
  if (device_.size() > 0) Kokkos::deep_copy(device_, host_);
}

void HostMirror::write(int block, const double* values, int component) const {
  for (int k = 0; k < size_[2]; ++k)
    for (int j = 0; j < size_[1]; ++j, values += size_[0])
      std::copy_n(values, size_[0], &cells_(Cell{block, component, k, j, 0}));
}

}  // namespace cttk
