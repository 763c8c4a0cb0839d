#include "core/iteration/anderson.hpp"

#include <algorithm>
#include <cmath>

#include "core/iteration/dense.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

// The vectors from `first` on. Slots from `used` on repeat the newest vector, which is in the cache anyway.
template <int N>
History<N> on_level(const std::vector<MeshField<float>>& vectors, int first, int used, int level) {
  History<N> history{};
  for (int j = 0; j < N; ++j) history.vectors[j] = vectors[first + j < used ? first + j : 0][level].cells();
  return history;
}

template <class Array>
void make_oldest_newest(Array& array) {
  std::rotate(array.rbegin(), array.rbegin() + 1, array.rend());
}

}  // namespace

Anderson::Anderson(const Mesh& mesh, int components, int measured, double damping)
    : mesh_(mesh), components_(components), measured_(measured), damping_(static_cast<float>(damping)) {
  deepen(anderson_depth);
}

void Anderson::deepen(int depth) {
  const auto size = static_cast<std::size_t>(depth);
  while (corrections_.size() <= size)
    corrections_.push_back(mesh_.field<float>("correction", components_, 1));
  while (differences_.size() < size) differences_.push_back(mesh_.field<float>("history", components_));
  products_.assign(corrections_.size(), std::vector<double>(corrections_.size()));
  restart();
}

// Cells count alike on every level: weighted by volume, the far field would hide the sources.
void Anderson::update_products() {
  std::vector<double> newest(products_.size() + anderson_depth);
  for (int l = 0; l < mesh_.levels(); ++l)
    for (int first = 0; first < std::max(known_, 1); first += anderson_depth) {
      auto history = on_level<anderson_depth + 1>(corrections_, first, known_ + 1, l);
      history.vectors[0] = correction()[l].cells();
      const auto sums = history_products(mesh_[l].extent(measured_), history);
      for (int j = first == 0 ? 0 : 1; j <= anderson_depth; ++j) newest[first + j] += sums[j];
    }
  mesh_.comm().sum(newest.data(), static_cast<int>(products_.size()));

  make_oldest_newest(products_);
  for (auto& row : products_) make_oldest_newest(row);
  for (std::size_t j = 0; j < products_.size(); ++j) products_[0][j] = products_[j][0] = newest[j];
}

// The gamma that minimises |f_0 - sum of gamma_j (f_j - f_(j+1))|, from normal equations with unit diagonal.
std::vector<double> Anderson::mixing() const {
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
  std::vector<double> gamma(differences_.size());
  for (int j = 0; j < known_; ++j) gamma[j] = scale[j] * solution[j];
  return gamma;
}

// All differences from the last slot of a pass on are added up in the oldest one, which is overwritten next.
void Anderson::fold_oldest(int level, const std::vector<double>& gamma) const {
  const int oldest = static_cast<int>(differences_.size()) - 1, end = std::min(known_, oldest);
  auto keep = static_cast<float>(gamma[oldest]);
  for (int first = anderson_depth - 1; first < end; first += anderson_depth, keep = 1) {
    Sums<anderson_depth> weights{};
    for (int j = 0; j < anderson_depth && first + j < end; ++j) weights[j] = gamma[first + j];
    const Field<float>& sum = differences_.back()[level];
    fold_history(sum.extent(), on_level<anderson_depth>(differences_, first, end, level), weights, keep,
                 sum.cells());
  }
}

void Anderson::step(const MeshField<double>& x) {
  update_products();
  const std::vector<double> gamma = mixing();
  Sums<anderson_depth> weights{};
  std::copy_n(gamma.begin(), anderson_depth, weights.v);
  for (int l = 0; l < mesh_.levels(); ++l) {
    auto history = on_level<anderson_depth>(differences_, 0, known_, l);
    if (known_ > anderson_depth) {
      fold_oldest(l, gamma);
      history.vectors[anderson_depth - 1] = differences_.back()[l].cells();
      weights[anderson_depth - 1] = 1;
    }
    anderson_step(x[l].extent(), damping_, correction()[l].cells(), history, weights,
                  differences_.back()[l].cells(), x[l].cells());
  }
  make_oldest_newest(corrections_);
  make_oldest_newest(differences_);
  known_ = std::min(known_ + 1, static_cast<int>(differences_.size()));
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
