// From the run file's punctures to the holes whose closed forms make up the background.
#pragma once

#include "core/mesh/mesh.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/input/run_file.hpp"
#include "kernels/physics/holes.hpp"

namespace cttk {

// The run file's holes first, then their images.
struct HoleSet {
  std::vector<Puncture> punctures;
  std::vector<HoleShape> shapes;
  double cut_radius = 0;

  Holes view() const {
    return {punctures.data(), shapes.data(), static_cast<int>(punctures.size()), cut_radius};
  }
};

// `holes` are the run's punctures with their present masses and momenta.
HoleSet place_holes(const RunFile& run, const std::vector<Puncture>& holes, const Mesh& mesh, Report& report);

// Whether any has a momentum or a spin, and so a part in Abar.
bool any_shears(const std::vector<Puncture>& holes);

// What the closed forms alone give for the ADM mass.
double closed_form_mass(const HoleSet& set);

// The ADM mass of a hole's other end, given u at its puncture.
double puncture_mass(const HoleSet& set, int hole, double u);

}  // namespace cttk
