// The multigrid's equation is (lap - q) e = r with the 7-point Laplacian. r and q are stored times the square
// of the x spacing, which keeps them within single precision's range in any unit of length.
#pragma once

#include <optional>

#include "kernels/loop/colours.hpp"
#include "kernels/multigrid/transfers.hpp"

namespace cttk {

struct SmootherGrid {
  Real3 spacing;
  Int3 flat{};  // 1 along a periodic axis of one cell, which is its own neighbour

  bool is_line() const { return flat[0] + flat[1] + flat[2] > 1; }
};

struct Sweep {
  Colours colours = Colours::both;
  std::optional<Prolongation> start{};  // into e, before the sweep and in the same trip through memory
};

// One over-relaxed red-black sweep, which leaves the ghosts as they are.
void smooth(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
            const Sweep& sweep = {});
void smooth(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
            const Cells<float>& q, const Sweep& sweep = {});

// The red half of a sweep from e = 0, which need not be read. Ghosts are not written.
void smooth_red_from_zero(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e,
                          const Cells<float>& r, const Cells<float>& q);

// defect = r - (lap - q) e
void defect_of(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
               const Cells<float>& q, const Cells<float>& defect);

}  // namespace cttk
