// Everything in a solution file but the fields' values. docs/file-formats.md gives the layout.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/mesh/domain.hpp"
#include "drivers/free_data/stars/placed_star.hpp"
#include "kernels/physics/holes.hpp"

namespace cttk {

// The newest. A file takes the lowest version whose readers read it right.
constexpr int solution_format_version = 3;

// Level l has 2^l times the domain's cells. Level 0 covers the box, and each level lies inside the one below.
struct StoredLevel {
  Int3 block_size{};         // cells, without ghosts
  std::vector<Int3> blocks;  // a block's first cell is this position times the block size
};

struct StoredField {
  std::string name;
  Parity parity = even_parity;
};

struct SolutionHeader {
  std::string program_version;
  std::string run_file;
  bool converged = true;  // false in the state saved for --resume
  Domain domain;
  int order = 4;
  int ghosts = 3;  // order / 2 + 1 filled layers around every block, edges and corners included
  std::vector<StoredLevel> levels;
  std::vector<StoredField> fields;   // a field that is left out is zero everywhere
  std::vector<std::string> scalars;  // names of the real scalar fields, in order
  std::vector<Puncture> punctures;   // with final masses and mirror images
  double newton_constant = 1;
  std::string lapse = "1";  // a formula in psi, x, y, z, r and the parameters
  std::map<std::string, double> parameters;
  std::map<std::string, std::vector<double>> solver_state;  // small named arrays, for --resume and --guess

  // These came with version 2.
  std::vector<HoleShape> hole_shapes;  // one for each puncture
  double cut_radius = 0;
  Stars stars;
  std::vector<std::string> phantoms;  // the scalars whose kinetic and gradient terms are negative

  // These came with version 3.
  bool minimal = false;              // no fields for viewers; without scalars, no rho_rest or S_rest
  std::vector<std::string> derived;  // left out, but not zero: see derived_fields.hpp

  int format_version() const;
  bool derives(const std::string& field) const;
  // Whether derived_fields.hpp holds in every cell and ghost.
  bool allows_derived_fields() const;
  bool conformally_flat() const;
  Holes holes() const {
    return {punctures.data(), hole_shapes.data(), static_cast<int>(punctures.size()), cut_radius};
  }
  Parity parity(const std::string& field) const;
  int level_count() const { return static_cast<int>(levels.size()); }
  Int3 padded_block_size(int level) const {
    return levels[level].block_size + 2 * Int3{ghosts, ghosts, ghosts};
  }
};

// What makes a header impossible, such as a level that leaves the one below; empty if nothing does.
std::string find_inconsistency(const SolutionHeader& header);

// Stored fields:
//   u                        regular part of psi, less one: psi = 1 + u + the holes' closed form
//   hxx hxy hxz hyy hyz hzz  gbar_ij - delta_ij, without the holes' closed form
//   K                        mean curvature
//   Axx Axy Axz Ayy Ayz Azz  Abar without the holes' closed form
//   rho, Sx Sy Sz            energy and momentum density of all matter, index down
//   rho_rest, Sx_rest ...    the same without the scalar fields' kinetic and gradient terms
//   Wx Wy Wz, or Vx Vy Vz U  the unknowns of the momentum constraint
//   psi                      the whole conformal factor, for viewers
//   hamiltonian, momentum    the constraints' local errors (the momentum's length), for viewers
// and for each scalar field the two below, whose prefixes keep users' names apart from the others.
inline std::string stored_value_name(const std::string& scalar) { return "field_" + scalar; }
inline std::string stored_momentum_name(const std::string& scalar) { return "Pi_" + scalar; }

}  // namespace cttk
