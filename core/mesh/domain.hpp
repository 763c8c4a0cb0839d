#pragma once

#include <array>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

enum class Face { periodic, reflective, asymptotic, extrapolating };
constexpr std::array<const char*, 4> face_names{"periodic", "reflective", "asymptotic", "extrapolating"};

inline bool is_open(Face face) { return face == Face::asymptotic || face == Face::extrapolating; }

// The sign, +1 or -1, that a quantity takes on reflection along each axis.
using Parity = Int3;
constexpr Parity even_parity{1, 1, 1};

inline Parity vector_parity(int component) {
  Parity parity = even_parity;
  parity[component] = -1;
  return parity;
}

// The order of a symmetric tensor's components.
constexpr std::array<std::array<int, 2>, 6> tensor_axes{{{0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}}};

inline Parity tensor_parity(int i, int j) { return vector_parity(i) * vector_parity(j); }

inline std::vector<Parity> vector_parities() {
  return {vector_parity(0), vector_parity(1), vector_parity(2)};
}

inline std::vector<Parity> tensor_parities() {
  std::vector<Parity> parities;
  parities.reserve(tensor_axes.size());
  for (const auto [i, j] : tensor_axes) parities.push_back(tensor_parity(i, j));
  return parities;
}

// The box, cut into cells. Values sit at cell centres, and cells need not be cubes.
struct Domain {
  Real3 lower{};
  Real3 upper{};
  Int3 cells{};
  std::array<std::array<Face, 2>, 3> faces{};  // [axis][lower, upper]

  double length(int axis) const { return upper[axis] - lower[axis]; }
  Real3 spacing() const { return {length(0) / cells[0], length(1) / cells[1], length(2) / cells[2]}; }
  double face_position(int axis, int side) const { return side == 0 ? lower[axis] : upper[axis]; }

  bool periodic(int axis) const { return faces[axis][0] == Face::periodic; }
  // Nothing can vary along it.
  bool flat(int axis) const { return periodic(axis) && cells[axis] == 1; }
  bool open(int axis) const { return is_open(faces[axis][0]) || is_open(faces[axis][1]); }
  bool closed() const { return !open(0) && !open(1) && !open(2); }
  // Space goes on for ever in every direction, so the ADM quantities exist.
  bool isolated() const { return open(0) && open(1) && open(2); }

  // After which the whole space repeats along a closed axis.
  double period(int axis) const { return (periodic(axis) ? 1 : 2) * length(axis); }

  // The side that reflects an otherwise open axis, or -1.
  int mirror_side(int axis) const {
    if (!open(axis)) return -1;
    if (faces[axis][0] == Face::reflective) return 0;
    return faces[axis][1] == Face::reflective ? 1 : -1;
  }

  // The integral over the box and its mirror images, over that over the box, for a quantity of this parity.
  int copies(const Parity& parity) const {
    int count = 1;
    for (int axis = 0; axis < 3; ++axis)
      if (mirror_side(axis) >= 0) count *= 1 + parity[axis];
    return count;
  }

  Domain refined(int level) const {
    Domain fine = *this;
    fine.cells = (1 << level) * cells;
    return fine;
  }
};

}  // namespace cttk
