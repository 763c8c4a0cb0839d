// Pointwise contributions of matter, and quantities formed from them.
#pragma once

#include "kernels/physics/metric.hpp"

namespace cttk {

struct ScalarCells {
  Cells<double> phi;
  Cells<double> Pi;
  CurvedMetric metric;
};

// Adds `weight` times each of Pi^2 / 2, (grad phi)^2 / 2 and -Pi d_i phi. The order may be 2 to 8.
void add_scalar_field(const LevelCells& level, int order, const ScalarCells& field, double weight,
                      const Cells<double>& kinetic, const Cells<double>& gradient, const Cells<double>& S);

// to += a^j d_j phi
void add_slope(const LevelCells& level, int order, const Real3& a, const Cells<double>& phi,
               const Cells<double>& to);

// With W^2 = 1 / (1 - v^2), adds (e + p) W^2 - p to rho and (e + p) W^2 v to S. `state` holds e, p and v,
// which is in the orthonormal frame that the symmetric root of the metric gives.
void add_perfect_fluid(const Extent& extent, const CurvedMetric& metric, const Cells<double>& state,
                       const Cells<double>& rho, const Cells<double>& S);

// One of rho and S_i at the given psi, which are numbered 0 and 1 to 3.
void physical_matter(const Extent& extent, const ConformalFactor& psi, const MatterTerms& matter, int which,
                     const Cells<double>& result);

// f *= sqrt(gbar)
void scale_by_metric(const Extent& extent, const CurvedMetric& metric, const Cells<double>& f);

// f *= psi^6, the ratio of proper to conformal volume; or f /= psi^6.
void scale_by_volume(const Extent& extent, const ConformalFactor& psi, bool divide, const Cells<double>& f);

}  // namespace cttk
