// Ghosts beyond the faces of the box, as combinations of the cells inside along the face's normal.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

constexpr int max_boundary_ghosts = 6;
constexpr int max_boundary_points = 8;

// ghost g = sum over m of weights[g][m] * cell m, both counted from the face.
// With `falls_off` the rule holds for r times the field.
struct FaceRule {
  int points;
  double weights[max_boundary_ghosts][max_boundary_points];
  bool falls_off;
  int mirror;  // if not 0, the face reflects with this sign, and the rest does not count
};

// A part of a block, ghosts included, that reaches beyond the box. Of each face that it crosses, it holds the
// cells that the rule reads.
struct GhostBox {
  int block;
  Int3 lower;
  Int3 size;
  Int3 below, above;  // how many of its layers lie beyond the box
};

// r is the distance from `centre` along the axes where `counts` is 1.
struct FallOff {
  Real3 centre;
  Real3 counts;
};

// rules[6 * component + 2 * axis + side] is in device memory. At an edge or corner they apply in turn, x
// first.
template <class T>
void fill_beyond_faces(const BoxList<GhostBox>& list, int components, const FaceRule* rules,
                       const Geometry& geometry, const FallOff& fall_off, const Cells<T>& field);

}  // namespace cttk
