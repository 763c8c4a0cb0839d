// The variables of CCZ4 and BSSN, in the order of GRTeclyn and GRChombo, and then scalar fields.
#pragma once

#include "slice.hpp"

namespace cttk_adapter {

namespace ccz4 {
constexpr std::size_t chi = 0, h = 1, K = 7, A = 8, Theta = 14, Gamma = 15, lapse = 18, shift = 19, B = 22;
constexpr std::size_t count = 25;
}  // namespace ccz4

// The column for each of the host's further variables: phi and Pi for a single field of any name, or NAME and
// Pi_NAME. Throws unless they take every scalar field and its momentum.
inline std::vector<std::size_t> scalar_columns(const Columns& columns,
                                               const std::vector<std::string>& variables) {
  const std::vector<std::string> fields = columns.scalar_fields();
  std::vector<std::string> names;
  for (const std::string& field : fields) names.insert(names.end(), {field, "Pi_" + field});
  std::vector<std::string> wanted = variables;
  if (fields.size() == 1) {
    std::replace(wanted.begin(), wanted.end(), std::string("phi"), names[0]);
    std::replace(wanted.begin(), wanted.end(), std::string("Pi"), names[1]);
  }
  for (const std::string& name : names) {
    if (!find_name(wanted, name)) refuse("no variable of the evolution takes the solution's " + name);
  }
  std::vector<std::size_t> indices;
  for (const std::string& name : wanted) {
    if (!find_name(names, name)) refuse("the solution has no scalar field for the variable " + name);
    indices.push_back(columns.index(name));
  }
  return indices;
}

// Gamma^i = -d_j h^ij, at fourth order
inline Point connection(const Rows& h_up, const Cell& cell, const Point& spacing) {
  Point Gamma{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const auto at = [&](int step) {
        Cell other = cell;
        other[j] += step;
        return h_up[other][component[i][j]];
      };
      Gamma[i] -= (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * spacing[j]);
    }
  }
  return Gamma;
}

// chi = det(g)^(-1/3),  h_ij = chi g_ij,  A_ij = chi (K_ij - g_ij K / 3),  Theta = B^i = 0
template <class Source>
Rows ccz4_state(const Source& source, const Block& block, const std::vector<std::string>& scalar_variables) {
  const Columns columns(source.columns());
  const std::vector<std::size_t> scalars = scalar_columns(columns, scalar_variables);
  if (columns.has_fluid()) refuse("the solution has a fluid, which these variables cannot hold");
  const Rows rows = sample(source, {block.lower, block.spacing, block.cells, block.ghosts + 2});

  Rows h_up(rows.range(), 6);
  rows.range().for_each([&](const Cell& cell) {
    const Geometry at = columns.geometry(rows[cell]);
    const Symmetric g_up = inverse(at.g);
    for (int c = 0; c < 6; ++c) h_up[cell][c] = at.psi4 * g_up[c];
  });

  Rows state(block.with_ghosts(), ccz4::count + scalars.size());
  state.range().for_each([&](const Cell& cell) {
    if (scalars.empty() && columns.energy_density(rows[cell]) != 0)
      refuse("the solution has matter, but the evolution's variables are those of a vacuum");
    const Geometry at = columns.geometry(rows[cell]);
    const Point Gamma = connection(h_up, cell, block.spacing);
    double* out = state[cell];
    out[ccz4::chi] = 1 / at.psi4;
    out[ccz4::K] = at.K;
    out[ccz4::lapse] = at.lapse;
    for (int c = 0; c < 6; ++c) {
      out[ccz4::h + c] = at.g[c] / at.psi4;
      out[ccz4::A + c] = (at.k[c] - at.g[c] * at.K / 3) / at.psi4;
    }
    std::copy(Gamma.begin(), Gamma.end(), out + ccz4::Gamma);
    std::copy(at.shift.begin(), at.shift.end(), out + ccz4::shift);
    for (std::size_t s = 0; s < scalars.size(); ++s) out[ccz4::count + s] = rows[cell][scalars[s]];
  });
  return state;
}

}  // namespace cttk_adapter
