#include "drivers/output/export/grchombo_columns.hpp"

#include <cmath>

#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {
namespace {

using Columns = std::vector<std::vector<double>>;

// [margin - 2][distance - 1]
constexpr double slope_weights[2][3] = {{2 / 3., -1 / 12., 0}, {3 / 4., -3 / 20., 1 / 60.}};

// The numbers of the cells that lie `margin` or more from the faces.
std::vector<long> inner_cells(const Int3& size, int margin) {
  std::vector<long> cells;
  for (long k = margin; k < size[2] - margin; ++k) {
    for (long j = margin; j < size[1] - margin; ++j) {
      for (long i = margin; i < size[0] - margin; ++i) cells.push_back((k * size[1] + j) * size[0] + i);
    }
  }
  return cells;
}

// Times the spacing.
Real3 contracted_christoffel(const SymmetricTensor* h, const Int3& size, int margin) {
  const std::array<long, 3> strides{1, size[0], long{size[0]} * size[1]};
  const SymmetricTensor inverse = inverted(*h);
  Real3 lowered{};
  for (int k = 0; k < 3; ++k) {
    SymmetricTensor slope{};
    for (int distance = 1; distance <= margin; ++distance) {
      const long step = distance * strides[k];
      slope = slope + slope_weights[margin - 2][distance - 1] * (h[step] - h[-step]);
    }
    lowered = lowered + contract(slope, inverse.row(k));
  }
  return contract(inverse, lowered);
}

Columns flat_split(const double* gxx, std::size_t count) {
  Columns split(1, std::vector<double>(count));
  for (std::size_t n = 0; n < count; ++n) split[0][n] = 1 / gxx[n];
  for (const auto [i, j] : tensor_axes) split.emplace_back(count, i == j ? 1.0 : 0.0);
  split.resize(split.size() + 3, std::vector<double>(count));
  return split;
}

}  // namespace

std::vector<Real3> cell_centres(const Domain& level, const CellBox& box) {
  const Real3 spacing = level.spacing();
  std::vector<Real3> points;
  points.reserve(volume(box.size()));
  for (int k = box.first[2]; k <= box.last[2]; ++k) {
    for (int j = box.first[1]; j <= box.last[1]; ++j) {
      for (int i = box.first[0]; i <= box.last[0]; ++i)
        points.push_back(level.lower + spacing * Real3{i + 0.5, j + 0.5, k + 0.5});
    }
  }
  return points;
}

Columns conformal_split(const double* metric, const Int3& size, int margin, double spacing) {
  const std::size_t count = volume(size);
  std::vector<double> chi(count);
  std::vector<SymmetricTensor> h(count);
  for (std::size_t n = 0; n < count; ++n) {
    const auto at = [&](std::size_t c) { return metric[c * count + n]; };
    const SymmetricTensor g{at(0), at(1), at(2), at(3), at(4), at(5)};
    chi[n] = 1 / std::cbrt(determinant(g));
    h[n] = chi[n] * g;
  }

  Columns split(10);
  for (const long n : inner_cells(size, margin)) {
    split[0].push_back(chi[n]);
    for (const auto [i, j] : tensor_axes) split[1 + pair_index(i, j)].push_back(h[n].row(i)[j]);
    const Real3 Gamma = contracted_christoffel(&h[n], size, margin);
    for (int i = 0; i < 3; ++i) split[7 + i].push_back(Gamma[i] / spacing);
  }
  return split;
}

Columns grchombo_columns(const Sampler& sampler, int level, const CellBox& box, int margin) {
  const SolutionHeader& header = sampler.file().header();
  const Domain domain = header.domain.refined(level);
  if (sampler.conformally_flat()) margin = 0;
  const CellBox wider = box.grown(margin);
  const std::size_t count = volume(wider.size());
  const std::vector<double> samples =
      sampler.evaluate_columns(cell_centres(domain, wider), {level, true, true});

  const std::vector<long> inner = inner_cells(wider.size(), margin);
  Columns columns(sampler.columns().size(), std::vector<double>(inner.size()));
  for (std::size_t c = 0; c < columns.size(); ++c)
    for (std::size_t n = 0; n < inner.size(); ++n) columns[c][n] = samples[c * count + inner[n]];

  const double* metric = &samples[column::metric * count];
  for (std::vector<double>& part : margin == 0
                                       ? flat_split(metric, count)
                                       : conformal_split(metric, wider.size(), margin, domain.spacing()[0]))
    columns.push_back(std::move(part));
  return columns;
}

}  // namespace cttk
