// What a row of the solution's columns means.
#pragma once

#include <cmath>

#include "block.hpp"

namespace cttk_adapter {

using Symmetric = std::array<double, 6>;  // xx, xy, xz, yy, yz, zz

constexpr std::array<Cell, 3> component{{{0, 1, 2}, {1, 3, 4}, {2, 4, 5}}};

inline double determinant(const Symmetric& g) {
  return g[0] * (g[3] * g[5] - g[4] * g[4]) - g[1] * (g[1] * g[5] - g[4] * g[2]) +
         g[2] * (g[1] * g[4] - g[3] * g[2]);
}

inline Symmetric inverse(const Symmetric& g) {
  const double d = determinant(g);
  return {(g[3] * g[5] - g[4] * g[4]) / d, (g[2] * g[4] - g[1] * g[5]) / d, (g[1] * g[4] - g[2] * g[3]) / d,
          (g[0] * g[5] - g[2] * g[2]) / d, (g[1] * g[2] - g[0] * g[4]) / d, (g[0] * g[3] - g[1] * g[1]) / d};
}

struct Geometry {
  Symmetric g;
  Symmetric k;
  double psi4;  // the cube root of g's determinant
  double K;
  double lapse;
  Point shift;
};

struct Fluid {
  double rest_density = 0;
  double pressure = 0;
  Point u{};  // W v^i, with the velocity and Lorentz factor that normal observers see
};

class Columns {
 public:
  explicit Columns(const std::vector<std::string>& names)
      : names_(names),
        g_(index("gxx")),
        k_(index("kxx")),
        K_(index("K")),
        lapse_(index("lapse")),
        rho_(index("rho")),
        shift_(optional_index("shift_x")),
        rest_density_(optional_index("rest_density")),
        pressure_(optional_index("pressure")),
        velocity_(optional_index("vx")) {}

  std::size_t index(const std::string& name) const {
    const std::optional<std::size_t> found = find_name(names_, name);
    if (!found) refuse("the solution has no column " + name);
    return *found;
  }

  std::vector<std::string> scalar_fields() const {
    std::vector<std::string> fields;
    for (std::size_t c = 1; c < names_.size(); ++c) {
      if (names_[c] == "Pi_" + names_[c - 1]) fields.push_back(names_[c - 1]);
    }
    return fields;
  }

  bool has_fluid() const { return rest_density_.has_value(); }

  double energy_density(const double* row) const { return row[rho_]; }

  Geometry geometry(const double* row) const {
    Geometry at{{}, {}, 0, row[K_], row[lapse_], {}};
    std::copy_n(row + g_, 6, at.g.begin());
    std::copy_n(row + k_, 6, at.k.begin());
    if (shift_) std::copy_n(row + *shift_, 3, at.shift.begin());
    at.psi4 = std::cbrt(determinant(at.g));
    if (!(at.psi4 > 0)) refuse("the metric cannot be extrapolated into the ghosts; solve on a larger box");
    return at;
  }

  // Interpolation undershoots at a star's surface, and that counts as vacuum.
  Fluid fluid(const double* row) const {
    if (!rest_density_ || !pressure_ || !velocity_ || row[*rest_density_] <= 0) return {};
    const double* v = row + *velocity_;
    double v2 = 0;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) v2 += row[g_ + component[i][j]] * v[i] * v[j];
    }
    if (!(v2 < 1)) refuse("the fluid's interpolated speed reaches that of light; solve on a finer mesh");
    const double W = 1 / std::sqrt(1 - v2);
    return {row[*rest_density_], std::max(row[*pressure_], 0.0), {W * v[0], W * v[1], W * v[2]}};
  }

 private:
  // Only solutions with stars have these columns; in others a scalar field may have the name.
  std::optional<std::size_t> optional_index(const std::string& name) const {
    return find_name(names_, "Pi_" + name) ? std::nullopt : find_name(names_, name);
  }

  std::vector<std::string> names_;
  std::size_t g_, k_, K_, lapse_, rho_;
  std::optional<std::size_t> shift_, rest_density_, pressure_, velocity_;
};

}  // namespace cttk_adapter
