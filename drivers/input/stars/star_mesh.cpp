#include <fmt/format.h>

#include <algorithm>

#include "drivers/input/stars/stars.hpp"

namespace cttk::input {
namespace {

// Cells across a star's shortest length: those aimed at, and those below which it is not resolved. With
// moving stars the metric is curved, and a cell costs six times as much.
constexpr double cells_at_rest = 10, cells_in_motion = 8, least_cells = 3;
// The radius of the largest ball, in cells, that is refined unasked; and the same if mesh.levels asks.
constexpr double usual_ball = 70, largest_ball = 110;
constexpr double growth = 1.4;  // of the ball from one level to the next coarser

struct StarSizes {
  double radius;  // of the ball that needs the finest cells
  double detail;  // the shortest length that matters
  double leeway;  // how much wider a ball may be, for the same cells, because mirrors cut it
};

// A fluid ends in a kink, and needs more cells than its slopes would say. A moving field also oscillates.
StarSizes sizes_of(const PlacedStar& star, const Domain& domain) {
  const StarProperties& properties = star.isolated->properties;
  const std::vector<RadialKnot>& knots = star.isolated->table.knots();
  double steepest = 0;
  for (const RadialKnot& knot : knots) steepest = std::max(steepest, std::abs(knot.slope.matter));
  const double v2 = dot(star.velocity, star.velocity), gamma = 1 / std::sqrt(1 - v2);
  double detail = knots[0].value.matter / steepest / gamma;
  if (star.isolated->fluid) {
    detail = std::min(detail, properties.isotropic_radius / (2.5 * gamma));
  } else if (v2 > 0) {
    detail = std::min(detail, 2.5 / (gamma * std::sqrt(v2) * properties.frequency));
  }
  const double shrinkage = 1 / (star.frame.psi * star.frame.psi);
  double parts = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int side = domain.mirror_side(axis);
    if (side >= 0 && star.position[axis] == domain.face_position(axis, side)) parts *= 2;
  }
  return {1.1 * shrinkage * properties.isotropic_radius, shrinkage * detail, std::cbrt(parts)};
}

double widest_cell(const Domain& domain, int level) {
  const Real3 spacing = domain.spacing();
  return std::ldexp(std::max({spacing[0], spacing[1], spacing[2]}), -level);
}

int deepest_level(const Domain& domain) {
  const std::int64_t longest = std::max({domain.cells[0], domain.cells[1], domain.cells[2]});
  int level = max_levels;
  while (level > 0 && (longest << level) > max_cells_per_axis) --level;
  return level;
}

int level_for(const StarSizes& sizes, const RunFile& run) {
  const Domain& domain = run.domain;
  const double wanted_cells = run.geometry.metric ? cells_in_motion : cells_at_rest;
  int level = 0;
  while (level < deepest_level(domain) && widest_cell(domain, level) * wanted_cells > sizes.detail &&
         widest_cell(domain, level + 1) * usual_ball * sizes.leeway > sizes.radius) {
    ++level;
  }
  return level;
}

// As around a puncture: each level reaches half as far as the one before.
double nest_radius(const Domain& domain, int level) {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis)
    shortest = std::min(shortest, domain.length(axis) * (domain.mirror_side(axis) < 0 ? 1 : 2));
  return std::max(std::ldexp(shortest, -level - 1), 8 * widest_cell(domain, level));
}

// The finest level that covers all of a ball.
int level_over(const Real3& centre, double radius, const MeshInput& mesh) {
  int level = 0;
  for (const RefineRegion& region : mesh.regions) {
    const Real3 offset = region.center - centre;
    if (std::sqrt(dot(offset, offset)) + radius <= region.radius) level = std::max(level, region.level);
  }
  return level;
}

}  // namespace

void refine_about_stars(const std::vector<ListedStar>& stars, bool levels_given, RunFile& run) {
  const Domain& domain = run.domain;
  MeshInput& mesh = run.mesh;
  std::vector<StarSizes> sizes;
  int needed = 0;
  for (const RefineRegion& region : mesh.regions) needed = std::max(needed, region.level);
  for (const PlacedStar& star : run.stars.all) {
    if (star.image) break;
    needed = std::max(needed, level_for(sizes.emplace_back(sizes_of(star, domain)), run));
  }
  for (const PunctureInput& puncture : run.punctures) {
    while (needed < deepest_level(domain) && widest_cell(domain, needed) > puncture.hole.bare_mass / 16)
      ++needed;
  }
  if (!levels_given) mesh.levels = needed;

  // Levels beyond those that anything needs refine every star further.
  for (std::size_t n = 0; n < sizes.size(); ++n) {
    const Real3& centre = stars[n].star.position;
    const int finest = std::min(mesh.levels, level_for(sizes[n], run) + std::max(0, mesh.levels - needed));
    for (int level = 1; level <= finest; ++level) {
      const double around = std::min(sizes[n].radius * std::pow(growth, finest - level),
                                     largest_ball * sizes[n].leeway * widest_cell(domain, level));
      mesh.regions.push_back({centre, std::max(around, nest_radius(domain, level)), level});
    }
    const int level = level_over(centre, sizes[n].radius / 1.1, mesh);
    const double cell = widest_cell(domain, level);
    if (cell * least_cells <= sizes[n].detail) continue;
    stars[n].table.warn(fmt::format(
        "the star's surface is not resolved: cells there are {:.3g} wide, and should be under {:.3g}; {}",
        cell, sizes[n].detail / least_cells,
        level == mesh.levels && levels_given
            ? "raise mesh.levels, or leave it out"
            : fmt::format("add a [[mesh.refine]] of radius {:.3g} about it, at level {:.0f}",
                          1.01 * sizes[n].radius,
                          level + std::ceil(std::log2(cell * least_cells / sizes[n].detail)))));
  }
}

}  // namespace cttk::input
