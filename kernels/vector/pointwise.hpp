// Operations on one field, cell by cell. `weight` is a cell's share in a sum, and zero if it is covered.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

// to = factor * from + shift; the two may be the same field.
template <class From, class To>
void assign(const Extent& extent, const Cells<To>& to, double factor, const Cells<From>& from, double shift);

// to += factor * from
template <class From>
void add_scaled(const Extent& extent, const Cells<double>& to, double factor, const Cells<From>& from);

// to += factor * a * b
void add_product(const Extent& extent, const Cells<double>& to, double factor, const Cells<double>& a,
                 const Cells<double>& b);

// to = sign * from, with each block's cells in reverse order along the axes where `reversed` is 1.
void reverse_blocks(const Extent& extent, const Int3& reversed, double sign, const Cells<double>& from,
                    const Cells<double>& to);

// to = f * (x - origin) along an axis
void first_moment(const Extent& extent, const Geometry& geometry, int axis, double origin,
                  const Cells<double>& f, const Cells<double>& to);

template <class T>
double weighted_sum(const Extent& extent, const Cells<float>& weight, const Cells<T>& f);

// The sum of f's means over the cells, at sixth order. Reads two layers of ghosts.
double weighted_sum_of_cell_means(const Extent& extent, const Cells<float>& weight, const Cells<double>& f);

struct CellValue {
  double value;
  Cell cell;
};

// The least value of sign * f on the open cells, where anything not finite counts as minus infinity.
// The value is plus infinity if there is no open cell.
CellValue least_open(const Extent& extent, const Cells<float>& weight, double sign, const Cells<double>& f);

struct Variation {
  double least, greatest, roughness;
};

// The extremes of a finite f on the open cells, and the greatest roughness there, in one pass.
Variation open_variation(const Extent& extent, const Cells<float>& weight, const Cells<double>& f);

// to = the largest fourth difference of f along an axis, in size.
void roughness(const Extent& extent, const Cells<double>& f, const Cells<double>& to);

// f at a point of one block, given in cells from `stencil`'s first, by Lagrange interpolation through
// `stencil`.
double interpolate_in_block(int block, const Extent& stencil, const Real3& at, const Cells<double>& f);

}  // namespace cttk
