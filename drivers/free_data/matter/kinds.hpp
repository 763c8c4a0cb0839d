// The kinds of matter, each in a file of its own. Each adds its share to the sources, and is collective.
#pragma once

#include "drivers/free_data/background.hpp"
#include "drivers/free_data/matter/sources.hpp"
#include "drivers/free_data/sampling.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// What a kind is sampled on.
struct MatterSetting {
  const Discretisation& grid;
  const Background& background;
  std::function<ConformalFactor(int level)> psi_0;
  MatterScaling scaling;
  Report& report;

  // Multiplies by the guess's psi^6 if the matter is scaled about that.
  void weigh(const MeshField<double>& density) const;
};

// Both with filled ghosts. The momentum is psi^6 Pi if the matter is rescaled.
struct ScalarField {
  std::string name;
  Parity parity;
  MeshField<double> value;
  MeshField<double> momentum;
  bool phantom = false;
};

// scalar_fields.cpp
ScalarField sample_scalar_field(const MatterSetting& setting, const ScalarInput& input);
// The kinetic and gradient terms, with differences of the given order. A weight of -1 takes them out again.
void add_scalar_fields(const Discretisation& grid, const Background& background,
                       const std::vector<ScalarField>& fields, int order, double weight, Sources& sources);
void add_potential(const Discretisation& grid, const PotentialInput& potential,
                   const std::vector<ScalarField>& fields, Sources& sources);
// Pi += a^j d_j phi
void add_slopes(const Discretisation& grid, const Real3& a, const ScalarField& field);

// complex_field.cpp
double noether_charge(const Discretisation& grid, const Background& background, const MeshField<double>& u,
                      const ScalarField& real, const ScalarField& imaginary);

// perfect_fluid.cpp
void add_fluid(const MatterSetting& setting, const FluidInput& fluid, Sources& sources);

// raw_sources.cpp
void add_raw_sources(const MatterSetting& setting, const RawInput& raw, Sources& sources);

}  // namespace cttk
