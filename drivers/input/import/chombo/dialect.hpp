#pragma once

#include "drivers/input/import/chombo/chombo_parameters.hpp"

namespace cttk::grtresna {

// Whose file it is. GRTresna's predecessor is JamieBamber/InitialConditionSolver.
enum class Dialect {
  grtresna,
  late,  // the predecessor of 2022, with three numbers for each of a hole's vectors
  early  // that of 2021, whose holes lie in the xy plane and add m / r to psi, and whose L is the side along
         // x
};

Dialect dialect_of(const ChomboParameters& file);

}  // namespace cttk::grtresna
