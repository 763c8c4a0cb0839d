#include "core/iteration/anderson.hpp"

#include <algorithm>
#include <cmath>

#include "core/field/assign.hpp"
#include "core/iteration/dense.hpp"

namespace cttk {
namespace {

// The vectors from `first` on. Slots from `used` on repeat the newest vector, which is in the cache anyway.
template <int N>
History<N> history_of(const std::vector<std::vector<Field<float>>>& vectors, int first, int used,
                      std::size_t part) {
  History<N> history{};
  for (int j = 0; j < N; ++j) history.vectors[j] = vectors[first + j < used ? first + j : 0][part].cells();
  return history;
}

template <class Array>
void make_oldest_newest(Array& array) {
  std::rotate(array.rbegin(), array.rbegin() + 1, array.rend());
}

}  // namespace

Anderson::Anderson(const Mesh& mesh, int components, int measured, double damping, int depth)
    : mesh_(mesh),
      components_(components),
      measured_(measured),
      damping_(static_cast<float>(damping)),
      correction_(mesh.field<float>("correction", components, 1)) {
  deepen(depth);
}

void Anderson::deepen(int depth) {
  const auto size = static_cast<std::size_t>(depth);
  while (sketches_.size() <= size) {
    std::vector<Field<float>>& sketch = sketches_.emplace_back();
    for (const Batch& batch : mesh_.batches())
      sketch.emplace_back("sketch", sketch_extent(batch.extent(measured_)), 0);
  }
  while (differences_.size() < size) differences_.push_back(mesh_.field<float>("history", components_));
  products_.assign(sketches_.size(), std::vector<double>(sketches_.size()));
  restart();
}

// Cells count alike on every level: weighted by volume, the far field would hide the sources.
void Anderson::update_products() {
  std::vector<double> newest(products_.size() + anderson_depth);
  for (std::size_t b = 0; b < mesh_.batches().size(); ++b) {
    const Batch& batch = mesh_.batches()[b];
    const Field<float>& sketch = sketches_[0][b];
    store_sketch(batch.extent(measured_), correction_[batch.first()].cells(), sketch.cells());
    for (int first = 0; first < std::max(known_, 1); first += anderson_depth) {
      auto history = history_of<anderson_depth + 1>(sketches_, first, known_ + 1, b);
      history.vectors[0] = sketch.cells();
      const auto sums = history_products(sketch.extent(), history);
      for (int j = first == 0 ? 0 : 1; j <= anderson_depth; ++j) newest[first + j] += sums[j];
    }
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
  std::vector<double> gamma(std::max<std::size_t>(differences_.size(), anderson_depth));
  for (int j = 0; j < known_; ++j) gamma[j] = scale[j] * solution[j];
  return gamma;
}

// All differences from the last slot of a pass on are added up in the oldest one, which is overwritten next.
void Anderson::fold_oldest(const Batch& batch, const std::vector<double>& gamma) const {
  const int oldest = static_cast<int>(differences_.size()) - 1, end = std::min(known_, oldest);
  auto keep = static_cast<float>(gamma[oldest]);
  for (int first = anderson_depth - 1; first < end; first += anderson_depth, keep = 1) {
    Sums<anderson_depth> weights{};
    for (int j = 0; j < anderson_depth && first + j < end; ++j) weights[j] = gamma[first + j];
    fold_history(batch.extent(components_),
                 history_of<anderson_depth>(differences_, first, end, batch.first()), weights, keep,
                 differences_.back()[batch.first()].cells());
  }
}

void Anderson::step(const MeshField<double>& x) {
  update_products();
  const std::vector<double> gamma = mixing();
  Sums<anderson_depth> weights{};
  std::copy_n(gamma.begin(), anderson_depth, weights.v);
  for (const Batch& batch : mesh_.batches()) {
    const int l = batch.first();
    auto history = history_of<anderson_depth>(differences_, 0, known_, l);
    if (known_ > anderson_depth) {
      fold_oldest(batch, gamma);
      history.vectors[anderson_depth - 1] = differences_.back()[l].cells();
      weights[anderson_depth - 1] = 1;
    }
    anderson_step(batch.extent(components_), damping_, correction()[l].cells(), history, weights,
                  differences_.back()[l].cells(), x[l].cells());
  }
  make_oldest_newest(sketches_);
  make_oldest_newest(differences_);
  known_ = std::min(known_ + 1, static_cast<int>(differences_.size()));
}

void Anderson::undo(const MeshField<double>& x) {
  add_scaled(x, -1, differences_[0]);
  advance(x, -1);
  restart();
}

void Anderson::advance(const MeshField<double>& x, double share) const {
  add_scaled(x, share * damping_, correction_);
}

}  // namespace cttk
