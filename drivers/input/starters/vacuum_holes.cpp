#include "drivers/input/starters/vacuum_holes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/input/run_file.hpp"
#include "drivers/input/settings/setting.hpp"

namespace cttk {
namespace {

constexpr int cells_per_side = 32;

double magnitude(const Real3& a) { return std::hypot(a[0], a[1], a[2]); }

struct Masses {
  double bare;
  double whole;
};

// Fits to single holes, good to a tenth. A spin beyond the limit is left for the solve to refuse.
Masses estimate_masses(const VacuumHole& hole) {
  const bool at_horizon = hole.kind == MassKind::horizon;
  const double greatest_chi = at_horizon ? 0.9837 : 0.9282;  // of Bowen and York's holes
  const double spin = magnitude(hole.spin) / greatest_chi, squared = hole.mass * hole.mass;
  if (hole.kind == MassKind::bare) return {hole.mass, std::sqrt(std::hypot(squared, spin))};
  const double room = std::max(1 - std::pow(spin / squared, 2), 0.01);
  return {hole.mass * std::pow(room, at_horizon ? 0.43 : 0.36), hole.mass};
}

// u varies where m / (2r) falls to its size. A spin adds a term in r^3, which interpolation to the puncture
// follows only at third order; that error reaches the ADM mass through a target_mass.
double finest_spacing(const VacuumHole& hole) {
  const auto [bare, whole] = estimate_masses(hole);
  const double scale = bare * bare / std::hypot(whole, magnitude(hole.momentum));
  const double chi = magnitude(hole.spin) / (whole * whole);
  return scale / std::max(16.0, (hole.kind == MassKind::puncture ? 160 : 60) * std::cbrt(chi * chi));
}

// Then u is so large that, at order 4, the levels' interfaces put an error of 5e-7 or more into the ADM mass.
bool is_fast(const VacuumHole& hole) {
  const auto [bare, whole] = estimate_masses(hole);
  return magnitude(hole.spin) > 0.6 * whole * whole || magnitude(hole.momentum) > bare;
}

bool has_mirror_symmetry(const std::vector<VacuumHole>& holes, int axis) {
  return std::all_of(holes.begin(), holes.end(), [&](const VacuumHole& hole) {
    return hole.position[axis] == holes[0].position[axis] && hole.momentum[axis] == 0 &&
           hole.spin[(axis + 1) % 3] == 0 && hole.spin[(axis + 2) % 3] == 0;
  });
}

std::string domain_table(const std::vector<VacuumHole>& holes, double half_side) {
  Real3 lower{-half_side, -half_side, -half_side}, upper{half_side, half_side, half_side};
  Int3 cells{cells_per_side, cells_per_side, cells_per_side};
  std::string boundary = "\"asymptotic\"";
  for (int axis = 2; axis >= 0; --axis) {
    if (!has_mirror_symmetry(holes, axis)) continue;
    lower[axis] = holes[0].position[axis];
    upper[axis] += lower[axis];
    cells[axis] /= 2;
    boundary = fmt::format(
        "{{ default = \"asymptotic\", {}_lower = \"reflective\" }}  # the holes have this symmetry",
        "xyz"[axis]);
    break;
  }
  return fmt::format("\n[domain]\nlower = {}\nupper = {}\ncells = [{}]\nboundary = {}\n",
                     input::toml_vector(lower), input::toml_vector(upper), fmt::join(cells.v, ", "),
                     boundary);
}

std::string puncture_table(const VacuumHole& hole) {
  const std::array keys{"bare_mass", "target_mass", "horizon_mass"};
  const auto list = [](const Real3& a) { return input::toml_vector(a + Real3{}); };  // -0 + 0 is 0
  return fmt::format("\n[[puncture]]\nposition = {}\n{} = {}  # {}\nmomentum = {}\nspin = {}\n",
                     list(hole.position), keys.at(static_cast<std::size_t>(hole.kind)),
                     input::toml_number(hole.mass), hole.remark, list(hole.momentum), list(hole.spin));
}

}  // namespace

std::string vacuum_tables(const std::vector<VacuumHole>& holes) {
  double energy = 0, extent = 0, spacing = HUGE_VAL;
  for (const VacuumHole& hole : holes) {
    energy += std::hypot(estimate_masses(hole).whole, magnitude(hole.momentum));
    extent = std::max(extent, magnitude(hole.position));
    spacing = std::min(spacing, finest_spacing(hole));
  }
  const double half_side = std::exp2(std::ceil(std::log2(std::max(400 * energy, 32 * extent))));
  const double levels = std::ceil(std::log2(2 * half_side / cells_per_side / spacing));
  if (!(levels <= max_levels)) {
    throw BadInput(
        fmt::format("the holes differ too much in size, or are too far from the origin: they would need "
                    "{} levels of refinement, and the limit is {}",
                    levels, max_levels));
  }
  std::string text = domain_table(holes, half_side);
  text +=
      fmt::format("\n[mesh]\nlevels = {}  # for the ADM mass to 1e-6; they nest around each hole\n", levels);
  for (const VacuumHole& hole : holes) text += puncture_table(hole);
  return text +
         fmt::format("\n[solver]\norder = {}\n", std::any_of(holes.begin(), holes.end(), is_fast) ? 6 : 4);
}

}  // namespace cttk
