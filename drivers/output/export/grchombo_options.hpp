#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cttk {

struct GrchomboOptions {
  // The checkpoint's components, in order. Each is NAME or NAME=FORMULA, such as phi_Re=chi_re or Ex=0;
  // "ccz4" stands for the 25 of the metric and gauge. If empty: ccz4, then the scalar fields.
  std::vector<std::string> variables;

  std::optional<int> block_factor;  // every box is a multiple of it; 8 if that divides the cells
  std::optional<int> max_box_size;  // 32, or the block factor if that is larger
  std::optional<int> max_level;     // finer levels are left out
  int ghosts = 3;                   // GRChombo's sixth-order stencils need 4
};

}  // namespace cttk
