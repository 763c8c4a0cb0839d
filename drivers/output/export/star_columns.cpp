#include "drivers/output/export/star_columns.hpp"

#include <algorithm>

#include "drivers/free_data/stars/column_names.hpp"

namespace cttk {

std::vector<StoredField> star_columns(const SolutionHeader& header) {
  std::vector<StoredField> columns;
  for (int c = 0; c < 6 && header.stars.has_fluid(); ++c)
    columns.push_back({fluid_column_names[c], c < 3 ? even_parity : vector_parity(c - 3)});
  for (int axis = 0; axis < 3 && !header.stars.empty(); ++axis)
    columns.push_back({shift_column_names[axis], vector_parity(axis)});
  return columns;
}

StarSampler::StarSampler(const SolutionHeader& header)
    : stars_(header.stars.all, header.stars.holes),
      scaled_(header.stars.scaled),
      has_fluid_(header.stars.has_fluid()) {}

double StarSampler::evaluate(const Real3& x, double psi, const SymmetricTensor& metric,
                             double* columns) const {
  if (has_fluid_) {
    std::fill_n(columns, fluid_column_names.size(), 0);
    const auto [state, velocity] = stars_.fluid(x);
    if (state.rest_density > 0) {
      const double scale = scaled_ ? std::pow(stars_.psi(x) / psi, 6) : 1;
      columns[0] = scale * state.rest_density;
      columns[1] = scale * state.pressure;
      columns[2] = state.internal_energy();
      if (velocity != Real3{})
        std::copy_n(contract(square_root(inverted(metric)), velocity).v, 3, columns + 3);
    }
    columns += fluid_column_names.size();
  }
  const Gauge gauge = stars_.gauge(x);
  std::copy_n(gauge.shift.v, 3, columns);
  return gauge.lapse;
}

}  // namespace cttk
