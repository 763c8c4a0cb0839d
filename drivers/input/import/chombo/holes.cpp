#include <fmt/format.h>

#include <cmath>

#include "drivers/input/import/chombo/other_keys.hpp"
#include "drivers/input/import/chombo/tables.hpp"

namespace cttk::grtresna {
namespace {

// In the early form one number lies along `axis`, or KEY_x and KEY_y give two components.
Real3 read_vector(ChomboParameters& file, Dialect dialect, const std::string& key, int axis) {
  if (dialect != Dialect::early) return file.vector(key);
  if (!file.has(key)) return {file.real(key + "_x", 0), file.real(key + "_y", 0), 0};
  Real3 vector{};
  vector[axis] = file.real(key, 0);
  return vector;
}

// The m of psi = m / (2r), and where it comes from.
std::pair<double, std::string> bare_mass(ChomboParameters& file, Dialect dialect, const std::string& key,
                                         const Real3& spin) {
  const double mass = file.real(key, 0);
  if (mass < 0 || std::isinf(mass * mass))
    file.refuse(key, "must be positive and below 1e154, or 0 for no hole");
  if (dialect == Dialect::late) return {mass, key};
  if (dialect == Dialect::early) {
    file.warn(key, fmt::format("the bare mass is twice this, {}: the versions that read one number for a "
                               "spin add m / r to psi, not m / (2r)",
                               2 * mass));
    return {2 * mass, "twice " + key + ", which is the m of m / r"};
  }
  const double squared = mass * mass - dot(spin, spin) / (mass * mass);
  if (!(squared > 0)) {
    file.refuse(
        key, "its square must exceed the spin J, since GRTresna uses sqrt(m^2 - J^2 / m^2) as the bare mass");
  }
  return {std::sqrt(squared),
          fmt::format("sqrt(m^2 - J^2 / m^2), as in GRTresna, with m = {} = {}", key, mass)};
}

}  // namespace

std::string puncture_table(ChomboParameters& file, Dialect dialect, const std::string& hole) {
  const Real3 offset = read_vector(file, dialect, hole + "_offset", 0);
  const Real3 momentum = read_vector(file, dialect, hole + "_momentum", 1);
  const Real3 spin = read_vector(file, dialect, hole + "_spin", 2);
  if (file.real(hole + "_bare_mass", 0) == 0) {
    for (const char* key : {"_momentum", "_momentum_x", "_momentum_y", "_spin"})
      warn_unless(file, hole + key, 0, hole + "_bare_mass is 0, so there is no such hole");
    return "";
  }
  const auto [mass, source] = bare_mass(file, dialect, hole + "_bare_mass", spin);
  return fmt::format(
      "\n[[puncture]]\nposition = {1}  # {0}_offset\nbare_mass = {2}  # {3}\n"
      "momentum = {4}  # {0}_momentum\nspin = {5}  # {0}_spin\n",
      hole, input::toml_vector(offset), input::toml_number(mass), source, input::toml_vector(momentum),
      input::toml_vector(spin));
}

}  // namespace cttk::grtresna
