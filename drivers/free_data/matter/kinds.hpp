// The kinds of matter, each in a file of its own. Each adds its share to the sources, and is collective.
#pragma once

#include "drivers/free_data/matter/sources.hpp"
#include "drivers/free_data/sampling.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// Both with filled ghosts.
struct ScalarField {
  std::string name;
  Parity parity;
  MeshField<double> value;
  MeshField<double> momentum;
};

// scalar_fields.cpp
ScalarField sample_scalar_field(const Discretisation& grid, const ScalarInput& input, Report& report);
// The kinetic and gradient terms, with differences of the given order. A weight of -1 takes them out again.
void add_scalar_fields(const Discretisation& grid, const std::vector<ScalarField>& fields, int order,
                       double weight, Sources& sources);
void add_potential(const Discretisation& grid, const PotentialInput& potential,
                   const std::vector<ScalarField>& fields, Sources& sources);

// complex_field.cpp
double noether_charge(const Discretisation& grid, const ScalarField& real, const ScalarField& imaginary,
                      const std::function<ConformalFactor(int level)>& psi);

// perfect_fluid.cpp
void add_fluid(const Discretisation& grid, const FluidInput& fluid, Sources& sources, Report& report);

// raw_sources.cpp
void add_raw_sources(const Discretisation& grid, const RawInput& raw, Sources& sources, Report& report);

}  // namespace cttk
