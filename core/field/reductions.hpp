// Collective operations on the first component of a field, over the open cells of a mesh.
#pragma once

#include "core/mesh/mesh.hpp"

namespace cttk {

// By the midpoint rule: exact weights on one level of a torus, second order across interfaces.
template <class T>
double mean(const Mesh& mesh, const MeshField<T>& field);

// At sixth order across interfaces and faces too. Reads two layers of ghosts.
double integral(const Mesh& mesh, const MeshField<double>& field);

// Of the sum of the squares of all components, by the midpoint rule.
double root_mean_square(const Mesh& mesh, const MeshField<double>& field);

// Turns what `on_batch` returns for each batch, sums with the mesh's weights, into integrals over all ranks.
template <int N, class OnBatch>
Sums<N> volume_sums(const Mesh& mesh, const OnBatch& on_batch) {
  Sums<N> total{};
  for (const Batch& batch : mesh.batches()) {
    const Sums<N> sums = on_batch(batch);
    for (int n = 0; n < N; ++n) total[n] += mesh[0].cell_volume() * sums[n];
  }
  mesh.comm().sum(total.v, N);
  return total;
}

struct Extreme {
  double value;  // infinite if the field is anywhere not finite
  Real3 position;
};

Extreme least(const Mesh& mesh, const MeshField<double>& field);
Extreme greatest(const Mesh& mesh, const MeshField<double>& field);

}  // namespace cttk
