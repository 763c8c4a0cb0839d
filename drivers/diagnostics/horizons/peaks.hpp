#pragma once

#include "drivers/diagnostics/horizons/bodies.hpp"
#include "drivers/output/export/sampler.hpp"

namespace cttk::horizons {

// Where a horizon without a puncture could lie: the marked peaks of the volume element, and of a positive K.
std::vector<Body> find_peaks(const Sampler& sampler, const std::vector<Body>& punctures);

// The metric or the curvature in a row of samples, from its first column.
inline Matrix tensor_at(const double* t) {
  return {{{t[0], t[1], t[2]}, {t[1], t[3], t[4]}, {t[2], t[4], t[5]}}};
}

}  // namespace cttk::horizons
