#include "core/field/reductions.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

Extreme extreme(const Mesh& mesh, const MeshField<double>& field, double sign) {
  Extreme mine{std::numeric_limits<double>::infinity(), {}};
  for (int l = 0; l < mesh.levels(); ++l) {
    const CellValue found = least_open(mesh[l].extent(), mesh.open(l), sign, field[l].cells());
    if (found.value < mine.value)
      mine = {found.value, mesh[l].position(found.cell.block, found.cell.index())};
  }
  const Communicator& comm = mesh.comm();
  const double value = comm.min(mine.value);
  if (comm.min(mine.value == value ? comm.rank() : comm.size()) != comm.rank()) mine.position = {};
  comm.sum(mine.position.v, 3);
  return {sign * value, mine.position};
}

}  // namespace

template <class T>
double mean(const Mesh& mesh, const MeshField<T>& field) {
  const auto on_level = [&](int l) {
    return Sums<1>{open_sum(mesh[l].extent(), mesh.open(l), field[l].cells())};
  };
  return volume_sums<1>(mesh, on_level)[0] / mesh.volume();
}

double integral(const Mesh& mesh, const MeshField<double>& field) {
  return volume_sums<1>(mesh, [&](int l) {
    return Sums<1>{open_sum_of_cell_means(mesh[l].extent(), mesh.open(l), field[l].cells())};
  })[0];
}

Extreme least(const Mesh& mesh, const MeshField<double>& field) { return extreme(mesh, field, 1); }
Extreme greatest(const Mesh& mesh, const MeshField<double>& field) { return extreme(mesh, field, -1); }

std::vector<double> values_at(const Mesh& mesh, const MeshField<double>& field, int points,
                              const std::vector<Real3>& positions) {
  std::vector<double> values(positions.size());
  for (std::size_t n = 0; n < positions.size(); ++n) {
    const auto [l, number] = mesh.locate(positions[n]);
    const Level& level = mesh[l];
    if (level.layout().owner(number) != mesh.comm().rank()) continue;
    const int block = number - level.first_block();
    const Extent stored = field[l].extent().grown(field[l].ghosts());
    Extent stencil{1, 1, {}, {}};
    Real3 at = positions[n] - level.position(block, {});
    for (int axis = 0; axis < 3; ++axis) {
      stencil.size[axis] = std::min(points, stored.size[axis]);
      at[axis] /= level.spacing()[axis];
      stencil.lower[axis] =
          std::clamp(static_cast<int>(std::floor(at[axis])) + 1 - points / 2, stored.lower[axis],
                     stored.lower[axis] + stored.size[axis] - stencil.size[axis]);
      at[axis] -= stencil.lower[axis];
    }
    values[n] = interpolate_in_block(block, stencil, at, field[l].cells());
  }
  mesh.comm().sum(values.data(), static_cast<int>(values.size()));
  return values;
}

template <class From, class To>
void assign(const MeshField<To>& to, double factor, const MeshField<From>& from, double shift) {
  for (std::size_t l = 0; l < to.size(); ++l)
    assign(to[l].extent(), to[l].cells(), factor, from[l].cells(), shift);
}

template double mean(const Mesh&, const MeshField<float>&);
template double mean(const Mesh&, const MeshField<double>&);
template void assign(const MeshField<double>&, double, const MeshField<double>&, double);
template void assign(const MeshField<float>&, double, const MeshField<float>&, double);

}  // namespace cttk
