// Functions on the unit sphere, in real orthonormal spherical harmonics.
#pragma once

#include "drivers/diagnostics/horizons/geometry.hpp"

namespace cttk::horizons {

// The coefficient of Y_lm is at l (l + 1) + m. Negative m are the sines.
using Series = std::vector<double>;

inline int mode_count(int degree) { return (degree + 1) * (degree + 1); }
inline int degree_of_mode(std::size_t mode) { return static_cast<int>(std::sqrt(static_cast<double>(mode))); }
inline int degree_of(const Series& series) { return degree_of_mode(series.size() - 1); }

double value_towards(const Series& series, const Real3& unit_vector);

// At each node of a grid: a number, and a vector's components along the unit vectors of theta and phi.
struct NodeValues {
  explicit NodeValues(std::size_t nodes) : value(nodes), theta(nodes), phi(nodes) {}
  std::vector<double> value, theta, phi;
};

// Gauss-Legendre nodes in theta and even ones in phi, a third more than the degree needs.
class SphereGrid {
 public:
  explicit SphereGrid(int degree);

  int degree() const { return degree_; }
  std::size_t size() const { return frames_.size(); }
  const Matrix& frame(std::size_t node) const { return frames_[node]; }  // unit vectors of r, theta and phi
  double weight(std::size_t node) const { return weights_[node / columns_]; }
  double integral(const std::vector<double>& values) const;

  // The values and the gradient of a series of at most the grid's degree.
  NodeValues evaluate(const Series& series) const;

  // For each Y, the integral of f.value Y + (f.theta, f.phi) . grad Y
  Series project(const NodeValues& f) const;
  Series project(const std::vector<double>& values) const;

 private:
  int degree_;
  std::size_t rings_;
  std::size_t columns_;
  std::vector<Matrix> frames_;
  std::vector<double> weights_, sines_;         // by ring
  std::vector<Series> legendre_, derivatives_;  // by ring: each Y's factor in theta
  std::vector<double> waves_;                   // [degree + m][column]: its factor in phi
};

}  // namespace cttk::horizons
