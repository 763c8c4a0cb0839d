#include "core/field/reductions.hpp"

#include <cmath>
#include <limits>

#include "core/field/assign.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

Extreme extreme(const Mesh& mesh, const MeshField<double>& field, double sign) {
  Extreme mine{std::numeric_limits<double>::infinity(), {}};
  for (const Batch& batch : mesh.batches()) {
    const CellValue found =
        least_open(batch.extent(), mesh.weight(batch.first()), sign, field[batch.first()].cells());
    if (!(found.value < mine.value)) continue;
    int n = 0;
    while (batch.blocks_before(n + 1) <= found.cell.block) ++n;
    mine = {found.value, batch[n].position(found.cell.block - batch.blocks_before(n), found.cell.index())};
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
  const auto on_batch = [&](const Batch& batch) {
    return Sums<1>{weighted_sum(batch.extent(), mesh.weight(batch.first()), field[batch.first()].cells())};
  };
  return volume_sums<1>(mesh, on_batch)[0] / mesh.volume();
}

double integral(const Mesh& mesh, const MeshField<double>& field) {
  return volume_sums<1>(mesh, [&](const Batch& batch) {
    const int l = batch.first();
    return Sums<1>{weighted_sum_of_cell_means(batch.extent(), mesh.weight(l), field[l].cells())};
  })[0];
}

double root_mean_square(const Mesh& mesh, const MeshField<double>& field) {
  const MeshField<double> squares = mesh.field("squares");
  for (int c = 0; c < field[0].components(); ++c) add_product(squares, 1, part(field, c), part(field, c));
  return std::sqrt(mean(mesh, squares));
}

Extreme least(const Mesh& mesh, const MeshField<double>& field) { return extreme(mesh, field, 1); }
Extreme greatest(const Mesh& mesh, const MeshField<double>& field) { return extreme(mesh, field, -1); }

template double mean(const Mesh&, const MeshField<float>&);
template double mean(const Mesh&, const MeshField<double>&);

}  // namespace cttk
