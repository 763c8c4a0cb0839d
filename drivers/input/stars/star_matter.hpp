// What a [[star]] is made of, and which of that matter's stars it is.
#pragma once

#include "drivers/free_data/stars/equilibrium/family.hpp"
#include "drivers/input/sections/sections.hpp"

namespace cttk::input {

struct StarMatter {
  std::string field;        // of a boson star; empty for a fluid
  std::string description;  // the same for two stars only if they are of the same matter
  std::function<StarFamily(const WantedStar&)> family;

  std::string central_key() const { return field.empty() ? "central_density" : "central_amplitude"; }
};

// Gives each boson star's field a table in matter.complex_fields. Call it before [matter] is read.
void declare_star_fields(const Section& root, const std::vector<Section>& stars);

// Nothing after a mistake.
std::optional<StarMatter> read_star_matter(const Section& star, const MatterInput& matter);
std::optional<StarMatter> read_boson_matter(const Section& star, const MatterInput& matter);
std::optional<StarMatter> read_fluid_matter(const Section& star, double newton_constant);

// Warns if the potential lets this star drive a field that the star's equations take to be zero.
void warn_of_driven_fields(const Section& star, const std::string& field, double amplitude,
                           const MatterInput& matter);

}  // namespace cttk::input
