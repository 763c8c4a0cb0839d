#include "kernels/vector/pointwise.hpp"

#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "kernels/base/lagrange.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

KOKKOS_FORCEINLINE_FUNCTION double fourth_difference(const Stencil<double>& f, int axis) {
  return f.along(axis, 2) + f.along(axis, -2) - 4 * (f.along(axis, 1) + f.along(axis, -1)) + 6 * f(0, 0, 0);
}

KOKKOS_FORCEINLINE_FUNCTION double larger(double a, double b) { return a > b ? a : b; }

KOKKOS_FORCEINLINE_FUNCTION double roughness_at(const Stencil<double>& s) {
  return larger(std::fabs(fourth_difference(s, 0)),
                larger(std::fabs(fourth_difference(s, 1)), std::fabs(fourth_difference(s, 2))));
}

// Whole numbers in the order of the doubles. Compilers vectorise a maximum of these, but not one of doubles.
KOKKOS_FORCEINLINE_FUNCTION std::int64_t rank_of(double value) {
  std::int64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits < 0 ? INT64_MIN - bits : bits;
}

double value_of(std::int64_t rank) {
  if (rank == INT64_MIN) return -HUGE_VAL;
  const std::int64_t bits = rank < 0 ? INT64_MIN - rank : rank;
  double value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

KOKKOS_FORCEINLINE_FUNCTION std::int64_t higher(std::int64_t a, std::int64_t b) { return a > b ? a : b; }

KOKKOS_FORCEINLINE_FUNCTION Cell first_of_row(long row, const Int3& size) {
  const long plane = row / size[1];
  return {static_cast<int>(plane / size[2]), 0, static_cast<int>(plane % size[2]),
          static_cast<int>(row % size[1]), 0};
}

}  // namespace

template <class From, class To>
void assign(const Extent& extent, const Cells<To>& to, double factor, const Cells<From>& from, double shift) {
  for_each_cell<16>(
      "cttk::assign", extent,
      KOKKOS_LAMBDA(const Cell& cell) { to(cell) = static_cast<To>(factor * from(cell) + shift); });
}

template <class From>
void add_scaled(const Extent& extent, const Cells<double>& to, double factor, const Cells<From>& from) {
  for_each_cell<16>(
      "cttk::add_scaled", extent, KOKKOS_LAMBDA(const Cell& cell) { to(cell) += factor * from(cell); });
}

void add_product(const Extent& extent, const Cells<double>& to, double factor, const Cells<double>& a,
                 const Cells<double>& b) {
  for_each_cell(
      "cttk::add_product", extent,
      KOKKOS_LAMBDA(const Cell& cell) { to(cell) += factor * a(cell) * b(cell); });
}

void reverse_blocks(const Extent& extent, const Int3& reversed, double sign, const Cells<double>& from,
                    const Cells<double>& to) {
  const Int3 first = reversed * (extent.size - Int3{1, 1, 1}), step = Int3{1, 1, 1} - 2 * reversed;
  for_each_cell(
      "cttk::reverse", extent, KOKKOS_LAMBDA(const Cell& cell) {
        to(cell) = sign * from(cell.moved_to(first + step * cell.index()));
      });
}

void first_moment(const Extent& extent, const Geometry& geometry, int axis, double origin,
                  const Cells<double>& f, const Cells<double>& to) {
  const Real3 along{axis == 0 ? 1.0 : 0.0, axis == 1 ? 1.0 : 0.0, axis == 2 ? 1.0 : 0.0};
  for_each_cell(
      "cttk::first_moment", extent, KOKKOS_LAMBDA(const Cell& cell) {
        to(cell) = f(cell) * (dot(along, geometry.position(cell)) - origin);
      });
}

template <class T>
double weighted_sum(const Extent& extent, const Cells<float>& weight, const Cells<T>& f) {
  return sum_over_cells<1>(
      "cttk::sum", extent,
      KOKKOS_LAMBDA(const Cell& cell) { return Sums<1>{double{weight(cell)} * f(cell)}; })[0];
}

// mean = (1 + d_x^2 / 24 - 17 d_x^4 / 5760) (the same in y) (the same in z) f, with d^2 the second difference
double weighted_sum_of_cell_means(const Extent& extent, const Cells<float>& weight,
                                  const Cells<double>& field) {
  return sum_over_cells<1>(
      "cttk::integrate", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Stencil<double> f = field.around(cell);
        const double faces = f(1, 0, 0) + f(-1, 0, 0) + f(0, 1, 0) + f(0, -1, 0) + f(0, 0, 1) + f(0, 0, -1);
        const double edges = f(1, 1, 0) + f(1, -1, 0) + f(-1, 1, 0) + f(-1, -1, 0) + f(1, 0, 1) +
                             f(1, 0, -1) + f(-1, 0, 1) + f(-1, 0, -1) + f(0, 1, 1) + f(0, 1, -1) +
                             f(0, -1, 1) + f(0, -1, -1);
        const double fourth = fourth_difference(f, 0) + fourth_difference(f, 1) + fourth_difference(f, 2);
        const double mean = f(0, 0, 0) + (faces - 6 * f(0, 0, 0)) * (1.0 / 24) - fourth * (17.0 / 5760) +
                            (edges - 4 * faces + 12 * f(0, 0, 0)) * (1.0 / 576);
        return Sums<1>{weight(cell) * mean};
      })[0];
}

// Off the hot path, so one pattern serves CPUs and GPUs: a thread to a row.
CellValue least_open(const Extent& extent, const Cells<float>& weight, double sign, const Cells<double>& f) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  using Least = Kokkos::MinLoc<double, long>;
  const Int3 size = extent.size;
  Least::value_type least;
  Kokkos::parallel_reduce(
      "cttk::least", Range(0, long{extent.blocks} * size[1] * size[2]),
      KOKKOS_LAMBDA(long row, Least::value_type& best) {
        for (Cell cell = first_of_row(row, size); cell.i < size[0]; ++cell.i) {
          const double value = std::fabs(f(cell)) < infinity ? sign * f(cell) : -infinity;
          if (value < best.val && weight(cell) > 0) {
            best.val = value;
            best.loc = row * size[0] + cell.i;
          }
        }
      },
      Least(least));
  if (least.val >= std::numeric_limits<double>::max()) return {infinity, {}};
  Cell cell = first_of_row(least.loc / size[0], size);
  cell.i = static_cast<int>(least.loc % size[0]);
  return {least.val, cell};
}

Variation open_variation(const Extent& extent, const Cells<float>& weight, const Cells<double>& f) {
  using Rank = std::int64_t;
  const Int3 size = extent.size;
  Rank lowest = INT64_MIN, highest = INT64_MIN, roughest = INT64_MIN;
  if (extent.blocks > 0) {
    Kokkos::parallel_reduce(
        "cttk::variation", Range(0, long{extent.blocks} * size[1] * size[2]),
        KOKKOS_LAMBDA(long row, Rank& all_low, Rank& all_high, Rank& all_rough) {
          Rank low = all_low, high = all_high, rough = all_rough;
          const Cell first = first_of_row(row, size);
          for (int i = 0; i < size[0]; ++i) {
            const Cell cell{first.block, 0, first.k, first.j, i};
            const Stencil<double> s = f.around(cell);
            const double covered = weight(cell) > 0 ? 0 : HUGE_VAL;
            low = higher(low, rank_of(-s(0, 0, 0) - covered));
            high = higher(high, rank_of(s(0, 0, 0) - covered));
            rough = higher(rough, rank_of(roughness_at(s) - covered));
          }
          all_low = low;
          all_high = high;
          all_rough = rough;
        },
        Kokkos::Max<Rank>(lowest), Kokkos::Max<Rank>(highest), Kokkos::Max<Rank>(roughest));
  }
  return {-value_of(lowest), value_of(highest), value_of(roughest)};
}

void roughness(const Extent& extent, const Cells<double>& f, const Cells<double>& to) {
  for_each_cell(
      "cttk::roughness", extent,
      KOKKOS_LAMBDA(const Cell& cell) { to(cell) = roughness_at(f.around(cell)); });
}

double interpolate_in_block(int block, const Extent& stencil, const Real3& at, const Cells<double>& f) {
  return sum_over_cells<1>(
      "cttk::interpolate_point", stencil, KOKKOS_LAMBDA(const Cell& cell) {
        const Int3 node = cell.index() - stencil.lower;
        double term = f(Cell{block, 0, cell.k, cell.j, cell.i});
        for (int axis = 0; axis < 3; ++axis)
          term *= lagrange_weight(stencil.size[axis], node[axis], at[axis]);
        return Sums<1>{term};
      })[0];
}

template void assign(const Extent&, const Cells<double>&, double, const Cells<double>&, double);
template void assign(const Extent&, const Cells<float>&, double, const Cells<float>&, double);
template void assign(const Extent&, const Cells<double>&, double, const Cells<float>&, double);
template void assign(const Extent&, const Cells<float>&, double, const Cells<double>&, double);
template void add_scaled(const Extent&, const Cells<double>&, double, const Cells<float>&);
template void add_scaled(const Extent&, const Cells<double>&, double, const Cells<double>&);
template double weighted_sum(const Extent&, const Cells<float>&, const Cells<float>&);
template double weighted_sum(const Extent&, const Cells<float>&, const Cells<double>&);

}  // namespace cttk
