// From the free data and the holes' closed forms to the known terms of the constraints. The stored parts of
// the metric and of Abar are regular and are differenced; the closed forms are differentiated exactly.
#pragma once

#include "kernels/physics/holes.hpp"
#include "kernels/physics/metric.hpp"

namespace cttk {

// A regular tensor with filled ghosts, or a uniform zero, and the order at which to difference it.
struct RegularTensor {
  Cells<double> values;
  int order;
};

// The known terms of the Hamiltonian constraint.
struct BendTerms {
  // D^2 psi_B - R (1 + psi_B) / 8; the size of its terms; d_i d_j h_ij - lap h_ii of the regular metric
  enum { value, size, linear_ricci, count };
};

// Stores the holes' psi_B, the bend, and those of the metric's two fields that are not uniform.
// The bend is NaN where the metric is not positive definite.
void store_metric(const LevelCells& level, const Holes& holes, const RegularTensor& h,
                  const CurvedMetric& metric, const Cells<double>& psi, const Cells<double>& bend);

// Changes the regular part M so that with the closed forms it makes up the trace-free part of
//   M + the Kerr holes' Abar + D_i V_j + D_j V_i,   V the Bowen-York holes' potential.
// Stores the trace that M had.
void complete_free_part(const LevelCells& level, const Holes& holes, const CurvedMetric& metric,
                        const Cells<double>& M, const Cells<double>& trace);

// Stores Abar, the closed forms plus M; and in four components D^j Abar_ij and the size of its terms.
void store_known_abar(const LevelCells& level, const Holes& holes, const CurvedMetric& metric,
                      const RegularTensor& M, const Cells<double>& Abar, const Cells<double>& divergence);

// Adds what their momenta change in the Kerr holes.
void add_boosts(const LevelCells& level, const Holes& holes, const Cells<double>& h, const Cells<double>& M,
                const Cells<double>& K);

// w^2, where w falls from 1 to 0 towards each hole, and leans along `tilt` about it.
void store_expansion_shape(const LevelCells& level, const Holes& holes, const Real3& tilt,
                           const Cells<double>& shape);

// sqrt(gbar) gbar^ij, for the multigrid.
void store_conductivity(const Extent& extent, const CurvedMetric& metric, const Cells<float>& a);

// The sources vanish on a puncture, so holding one cell this far off costs no order.
inline double least_distance_on(const LevelCells& level) { return 0.25 * level.geometry.spacing[0]; }

}  // namespace cttk
