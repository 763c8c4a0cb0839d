#include "drivers/output/export/grchombo_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

// Coarse cells around a finer level: two hold its ghosts, and GRChombo interpolates those from two more.
constexpr int nesting_buffer = 4;

// A level is a set of equal cubes. They sort as Chombo's boxes do: by x, then y, then z.
using Cube = std::array<int, 3>;
using Cubes = std::set<Cube>;

bool divides(int factor, const Int3& cells) {
  return cells[0] % factor == 0 && cells[1] % factor == 0 && cells[2] % factor == 0;
}

void require_cubic_cells(const Domain& domain) {
  const Real3 h = domain.spacing();
  if (std::abs(h[1] - h[0]) + std::abs(h[2] - h[0]) <= 1e-10 * h[0]) return;
  throw BadInput(
      fmt::format("GRChombo needs cubic cells, but these measure {:g} x {:g} x {:g}; solve again with "
                  "domain.cells in proportion to the box's sides",
                  h[0], h[1], h[2]));
}

int choose_block_factor(const Int3& cells, const GrchomboOptions& options) {
  int factor = options.block_factor.value_or(8);
  if (factor < 1 || (factor & (factor - 1)) != 0) throw BadInput("the block factor must be a power of two");
  if (!options.block_factor) {
    while (!divides(factor, cells) || options.max_box_size.value_or(factor) % factor != 0) factor /= 2;
  } else if (!divides(factor, cells)) {
    throw BadInput(fmt::format("the block factor {} does not divide the cells, {} x {} x {}", factor,
                               cells[0], cells[1], cells[2]));
  }
  return factor;
}

// Adds the cubes that a box touches. It wraps through periodic faces, and stops at the others.
void cover(Cubes& cubes, int side, const CellBox& box, const Domain& level) {
  std::array<std::set<int>, 3> touched;
  for (int axis = 0; axis < 3; ++axis) {
    const int cells = level.cells[axis];
    for (int cell = box.first[axis]; cell <= box.last[axis]; ++cell) {
      const int inside =
          level.periodic(axis) ? (cell % cells + cells) % cells : std::clamp(cell, 0, cells - 1);
      touched[axis].insert(inside / side);
    }
  }
  for (const int i : touched[0]) {
    for (const int j : touched[1]) {
      for (const int k : touched[2]) cubes.insert({i, j, k});
    }
  }
}

// Takes a box of cubes out of the set, if all of it is there.
bool take(Cubes& cubes, const Cube& first, const Cube& last) {
  std::vector<Cubes::iterator> found;
  for (int i = first[0]; i <= last[0]; ++i) {
    for (int j = first[1]; j <= last[1]; ++j) {
      for (int k = first[2]; k <= last[2]; ++k) {
        found.push_back(cubes.find({i, j, k}));
        if (found.back() == cubes.end()) return false;
      }
    }
  }
  for (const auto& cube : found) cubes.erase(cube);
  return true;
}

// Each box starts at the first cube left, and grows one face at a time.
std::vector<CellBox> merge(Cubes cubes, int side, int max_box_size) {
  std::vector<CellBox> boxes;
  while (!cubes.empty()) {
    const Cube first = cubes.extract(cubes.begin()).value();
    Cube last = first;
    for (int axis = 2; axis >= 0; --axis) {
      while (last[axis] - first[axis] + 1 < max_box_size / side) {
        Cube face_first = first;
        Cube face_last = last;
        face_first[axis] = ++face_last[axis];
        if (!take(cubes, face_first, face_last)) break;
        last = face_last;
      }
    }
    boxes.push_back({side * Int3{first[0], first[1], first[2]},
                     side * Int3{last[0], last[1], last[2]} + (side - 1) * Int3{1, 1, 1}});
  }
  return boxes;
}

CellBox coarsened(const CellBox& box) {
  return {{box.first[0] / 2, box.first[1] / 2, box.first[2] / 2},
          {box.last[0] / 2, box.last[1] / 2, box.last[2] / 2}};
}

}  // namespace

GrchomboMesh grchombo_mesh(const SolutionHeader& header, const GrchomboOptions& options) {
  require_cubic_cells(header.domain);
  GrchomboMesh mesh;
  mesh.block_factor = choose_block_factor(header.domain.cells, options);
  mesh.max_box_size = options.max_box_size.value_or(std::max(32, mesh.block_factor));
  if (mesh.max_box_size < 2 || mesh.max_box_size % mesh.block_factor != 0) {
    throw BadInput(fmt::format(
        "the largest box size must be 2 or more, and a multiple of the block factor {}", mesh.block_factor));
  }
  if (options.max_level.value_or(0) < 0) throw BadInput("the finest level to export must not be negative");

  const int finest = std::min(options.max_level.value_or(header.level_count()), header.level_count() - 1);
  mesh.levels.resize(finest + 1);
  for (int level = finest; level >= 0; --level) {
    const Domain domain = header.domain.refined(level);
    const StoredLevel& stored = header.levels[level];
    // A refined box must consist of whole coarse cells.
    const int side = std::max(mesh.block_factor, level > 0 ? 2 : 1);
    Cubes cubes;
    for (const Int3& block : stored.blocks) {
      const Int3 first = block * stored.block_size;
      cover(cubes, side, {first, first + stored.block_size - Int3{1, 1, 1}}, domain);
    }
    if (level < finest) {
      for (const CellBox& fine : mesh.levels[level + 1])
        cover(cubes, side, coarsened(fine).grown(nesting_buffer), domain);
    }
    mesh.levels[level] = merge(std::move(cubes), side, mesh.max_box_size);
  }
  return mesh;
}

}  // namespace cttk
