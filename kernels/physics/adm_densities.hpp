// The ADM integrals on any background, as integrals over volume.
#pragma once

#include "kernels/physics/holes.hpp"
#include "kernels/physics/metric.hpp"

namespace cttk {

struct FluxCells {
  CurvedMetric metric;
  Cells<double> known_Abar, W_Abar;
  Cells<double> src;  // D^j Abar_ij
  Cells<double> K;
};

// For each translation and then each rotation xi about the centre, the divergence of
//   mask (sqrt(gbar) Abar^j_i xi^i - (2/3) K xi^j) / (8 pi),
// whose flux at infinity is the momentum or the angular momentum. The mask leaves out the holes' poles.
// The same for Bowen and York's tensor in flat space is subtracted: its integral is known, and its quadrature
// has nearly the same error.
void store_flux_divergences(const LevelCells& level, int order, const Holes& holes, double mask_radius,
                            const FluxCells& slice, const Cells<double>& result);

// The integral, beyond one face of the box, of a density that falls as r^-4 from the open cells along it; in
// units of the volume of a cell of level 0.
double tail_beyond_face(const LevelCells& level, int axis, double face, const Cells<double>& density);

}  // namespace cttk
