#include "core/multigrid/direct_solver.hpp"

#include <KokkosBlas3_gemm.hpp>
#include <cmath>

#include "core/iteration/dense.hpp"
#include "kernels/loop/loop.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

template <class T>
using Matrix = Kokkos::View<T**, Kokkos::LayoutLeft, Kokkos::MemoryUnmanaged>;

// The mean over an asymptotic face of r_inside / r_ghost.
double mean_fall_off(const Level& level, int axis, int side, const Real3& centre) {
  const Domain& domain = level.domain();
  IndexBox face{{}, domain.cells};
  face.lower[axis] = side * (domain.cells[axis] - 1);
  face.size[axis] = 1;
  double sum = 0;
  for_each_index(face, [&](const Int3& index) {
    Real3 inside = level.position(0, index) - centre;
    for (int a = 0; a < 3; ++a) inside[a] *= domain.open(a) ? 1 : 0;
    Real3 ghost = inside;
    ghost[axis] += (2 * side - 1) * level.spacing()[axis];
    sum += std::sqrt(dot(inside, inside) / dot(ghost, ghost));
  });
  return sum / static_cast<double>(volume(face.size));
}

// Of the second difference along one axis, in the multigrid's scaling.
Eigensystem axis_eigensystem(const Level& level, int axis, int parity, const Real3& centre) {
  const Domain& domain = level.domain();
  const long n = domain.cells[axis];
  const double weight = std::pow(level.spacing()[0] / level.spacing()[axis], 2);
  std::vector<double> matrix(n * n);
  for (long i = 0; i < n; ++i) {
    matrix[i * n + i] -= 2 * weight;
    for (int side = 0; side < 2; ++side) {
      const long next = i + (side == 0 ? -1 : 1);
      const Face face = domain.faces[axis][side];
      if ((next >= 0 && next < n) || face == Face::periodic)
        matrix[i * n + (next + n) % n] += weight;
      else if (face == Face::asymptotic)
        matrix[i * n + i] += weight * mean_fall_off(level, axis, side, centre);
      else
        matrix[i * n + i] += weight * (face == Face::reflective ? parity : -1);
    }
  }
  Eigensystem system = symmetric_eigensystem(matrix, static_cast<int>(n));
  if (std::abs(system.values.back()) < 1e-13 * weight) system.values.back() = 0;
  return system;
}

std::vector<double> transposed(const std::vector<double>& matrix, long n) {
  std::vector<double> result(matrix.size());
  for (long i = 0; i < n; ++i)
    for (long j = 0; j < n; ++j) result[j * n + i] = matrix[i * n + j];
  return result;
}

void divide_by_eigenvalues(const Extent& extent, const Vec3<const double*>& values, const Real3& weights,
                           double shift, bool drop_constant, const Cells<double>& modes) {
  for_each_cell(
      "cttk::direct_divide", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double eigenvalue =
            dot(weights, Real3{values[0][cell.i], values[1][cell.j], values[2][cell.k]});
        const bool dropped = eigenvalue == 0 && (drop_constant || shift == 0);
        modes(cell) = dropped ? 0 : modes(cell) / (eigenvalue - shift);
      });
}

double block_mean(const Extent& extent, const Cells<float>& q) {
  const Sums<1> sum = sum_over_cells<1>(
      "cttk::direct_mean", extent, KOKKOS_LAMBDA(const Cell& cell) { return Sums<1>{q(cell)}; });
  return sum[0] / static_cast<double>(volume(extent.size));
}

}  // namespace

DirectSolver::DirectSolver(const Level& level, const std::vector<Parity>& parities, const Real3& centre)
    : extent_(level.extent()) {
  if (level.blocks() == 0) return;
  for (const Parity& parity : parities) {
    std::array<AxisModes, 3>& modes = modes_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      const Eigensystem system = axis_eigensystem(level, axis, parity[axis], centre);
      modes[axis] = {{"eigenvalues", system.values},
                     {"eigenvectors", system.vectors},
                     {"transposed_eigenvectors", transposed(system.vectors, extent_.size[axis])}};
    }
  }
  for (DeviceArray<double>& work : work_) work = zeroed_array<double>("direct_work", volume(extent_.size));
}

void DirectSolver::weight_by(const Field<float>& tensor) {
  if (extent_.blocks == 0) return;
  weights_ = {block_mean(extent_, tensor.part(0).cells()), block_mean(extent_, tensor.part(3).cells()),
              block_mean(extent_, tensor.part(5).cells())};
}

// Each product transforms the fastest axis and makes it the slowest, so three of them restore the order.
// Never "T", "N": on a GPU, KokkosKernels then takes two launches, and a whole team for each entry.
void DirectSolver::transform(const std::array<AxisModes, 3>& modes, bool forward) {
  for (int axis = 0; axis < 3; ++axis) {
    const long n = extent_.size[axis];
    const long rest = volume(extent_.size) / n;
    const DeviceList<double>& vectors = forward ? modes[axis].transposed_vectors : modes[axis].vectors;
    KokkosBlas::gemm("T", "T", 1.0, Matrix<const double>(work_[0].data(), n, rest),
                     Matrix<const double>(vectors.data(), n, n), 0.0,
                     Matrix<double>(work_[1].data(), rest, n));
    std::swap(work_[0], work_[1]);
  }
}

void DirectSolver::solve(const Field<float>& r, const Field<float>* q, bool drop_constant,
                         const Field<float>& e) {
  const auto work = [&] { return cells_in(work_[0].data(), extent_); };
  for (int c = 0; c < static_cast<int>(modes_.size()); ++c) {
    const std::array<AxisModes, 3>& modes = modes_[c];
    const double shift = c == 0 && q != nullptr ? block_mean(extent_, q->cells()) : 0;
    assign(extent_, work(), 1, r.part(c).cells(), 0);
    transform(modes, true);
    divide_by_eigenvalues(extent_, {modes[0].values.data(), modes[1].values.data(), modes[2].values.data()},
                          weights_, shift, drop_constant, work());
    transform(modes, false);
    assign(extent_, e.part(c).cells(), 1, work(), 0);
  }
}

}  // namespace cttk
