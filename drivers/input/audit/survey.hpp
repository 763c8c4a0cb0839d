// Samples of a run's profiles, at points that are the same on every rank.
#pragma once

#include "drivers/input/run_file.hpp"

namespace cttk::input {

using Samples = std::vector<double>;

// One uneven grid over the box, and one around each place of interest that closes in on it geometrically.
using Survey = std::vector<PointGrid>;
Survey survey_of(const RunFile& run);

// Some of the coarsest level's cell centres, the outermost among them.
Survey cell_centres(const Domain& domain);

// The same points with one coordinate changed to offset + factor * x.
Survey moved(Survey survey, int axis, double offset, double factor);

// The same points projected on a plane.
Survey on_plane(Survey survey, int axis, double position);

Samples sample(const Profile& profile, const Survey& survey);
Real3 point_of(const Survey& survey, std::size_t sample);

// A formula's named data, and its values for given values of its fields and data.
std::vector<Samples> sample_data(const FormulaOfPosition& formula, const Survey& survey);
Samples sample(const FormulaOfPosition& formula, const std::vector<Samples>& fields,
               const std::vector<Samples>& data, const Survey& survey);

// The scalar fields' values, and their potential. It is unusable if a field has a mistake.
std::vector<Samples> sample_fields(const MatterInput& matter, const Survey& survey);
Samples sample_potential(const MatterInput& matter, const Survey& survey);
bool has_usable_potential(const MatterInput& matter);

// These pass over what is not finite: a formula may be singular at points where no cell lies.
double largest(const Samples& values);
double spread(const Samples& values);
Samples combined(const Samples& a, double factor, const Samples& b);  // a + factor * b

enum class Role { field, momentum, density, pressure, flux, conformal_factor, geometry };

struct Quantity {
  Input* input;
  Role role;
  Parity parity;

  const Profile& profile() const { return *input->profile; }
};

// Every profile of the run that has no mistake.
std::vector<Quantity> quantities_of(RunFile& run);

}  // namespace cttk::input
