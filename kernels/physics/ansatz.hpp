#pragma once

namespace cttk {

// The unknowns of the momentum constraint: W itself, or V and U in one of the paper's two splits.
//   noncompact   W = V + grad U
//   compact      W_i = (7/8) V_i - (1/8) (d_i U + x^k d_i V_k)
enum class Ansatz { direct, compact, noncompact };

}  // namespace cttk
