#include "core/iteration/anderson.hpp"

#include <algorithm>
#include <cmath>

#include "core/iteration/dense.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

// Slots that hold nothing yet repeat the newest vector, which is in the cache anyway.
template <std::size_t N>
History<N> on_level(const std::array<MeshField<float>, N>& vectors, int used, int level) {
  History<N> history{};
  for (int j = 0; j < static_cast<int>(N); ++j) history.vectors[j] = vectors[j < used ? j : 0][level].cells();
  return history;
}

template <class Array>
void make_oldest_newest(Array& array) {
  std::rotate(array.rbegin(), array.rbegin() + 1, array.rend());
}

}  // namespace

Anderson::Anderson(const Mesh& mesh, int components, int measured, double damping)
    : mesh_(mesh), measured_(measured), damping_(static_cast<float>(damping)) {
  for (MeshField<float>& correction : corrections_)
    correction = mesh.field<float>("correction", components, 1);
  for (MeshField<float>& difference : differences_) difference = mesh.field<float>("history", components);
}

// Cells count alike on every level: weighted by volume, the far field would hide the sources.
void Anderson::update_products() {
  Sums<anderson_depth + 1> newest{};
  for (int l = 0; l < mesh_.levels(); ++l) {
    const auto sums = history_products(mesh_[l].extent(measured_), on_level(corrections_, known_ + 1, l));
    for (int j = 0; j <= anderson_depth; ++j) newest[j] += sums[j];
  }
  mesh_.comm().sum(newest.v, anderson_depth + 1);

  make_oldest_newest(products_);
  for (auto& row : products_) make_oldest_newest(row);
  for (int j = 0; j <= anderson_depth; ++j) products_[0][j] = products_[j][0] = newest[j];
}

// The gamma that minimises |f_0 - sum of gamma_j (f_j - f_(j+1))|, from normal equations with unit diagonal.
Sums<anderson_depth> Anderson::mixing() const {
  const auto& p = products_;
  const auto product = [&](int i, int j) { return p[i][j] - p[i + 1][j] - p[i][j + 1] + p[i + 1][j + 1]; };
  std::vector<double> scale(known_);
  for (int j = 0; j < known_; ++j) scale[j] = product(j, j) > 0 ? 1 / std::sqrt(product(j, j)) : 0;

  std::vector<double> matrix;
  std::vector<double> right;
  for (int j = 0; j < known_; ++j) {
    for (int i = 0; i < known_; ++i) matrix.push_back(scale[i] * product(i, j) * scale[j]);
    right.push_back(scale[j] * (p[j][0] - p[j + 1][0]));
  }
  const std::vector<double> solution = least_squares(matrix, right, 1e-9);
  Sums<anderson_depth> gamma{};
  for (int j = 0; j < known_; ++j) gamma[j] = scale[j] * solution[j];
  return gamma;
}

void Anderson::step(const MeshField<double>& x) {
  update_products();
  const Sums<anderson_depth> gamma = mixing();
  for (int l = 0; l < mesh_.levels(); ++l)
    anderson_step(x[l].extent(), damping_, correction()[l].cells(), on_level(differences_, known_, l), gamma,
                  differences_.back()[l].cells(), x[l].cells());
  make_oldest_newest(corrections_);
  make_oldest_newest(differences_);
  known_ = std::min(known_ + 1, anderson_depth);
}

void Anderson::undo(const MeshField<double>& x) {
  for (int l = 0; l < mesh_.levels(); ++l)
    add_scaled(x[l].extent(), x[l].cells(), -1, differences_[0][l].cells());
  advance(x, -1);
  restart();
}

void Anderson::advance(const MeshField<double>& x, double share) const {
  for (int l = 0; l < mesh_.levels(); ++l)
    add_scaled(x[l].extent(), x[l].cells(), share * damping_, corrections_[1][l].cells());
}

}  // namespace cttk
