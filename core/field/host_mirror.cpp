#include "core/field/host_mirror.hpp"

#include <algorithm>
#include <exception>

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

void HostMirror::read(int block, double* values) const {
  for (int k = 0; k < size_[2]; ++k)
    for (int j = 0; j < size_[1]; ++j)
      values = std::copy_n(&cells_(Cell{block, 0, k, j, 0}), size_[0], values);
}

void HostMirror::write(int block, const double* values) const {
  for (int k = 0; k < size_[2]; ++k)
    for (int j = 0; j < size_[1]; ++j, values += size_[0])
      std::copy_n(values, size_[0], &cells_(Cell{block, 0, k, j, 0}));
}

void for_each_block_on_host(const Level& level, const std::function<void(int)>& work) {
  std::vector<std::exception_ptr> errors(level.blocks());
  const Kokkos::DefaultHostExecutionSpace host;
  Kokkos::parallel_for("cttk::host_blocks",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, level.blocks()),
                       [&](int block) {
                         try {
                           work(block);
                         } catch (...) {
                           errors[block] = std::current_exception();
                         }
                       });
  host.fence();
  for (const std::exception_ptr& error : errors)
    if (error) std::rethrow_exception(error);
}

}  // namespace cttk
