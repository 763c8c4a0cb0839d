// One reader for each table of the run file. They record mistakes and go on. After a mistake in [domain]
// there is no box, and the checks that need one are left out.
#pragma once

#include "drivers/input/profiles/radial_function.hpp"
#include "drivers/input/run_file.hpp"
#include "drivers/input/settings/section.hpp"

namespace cttk::input {

using Box = std::optional<Domain>;

// These two extend the context's scope.
void read_parameters(const Section& parameters);
void read_tables(const Section& tables);

Box read_domain(const Section& domain);
MeshInput read_mesh(const Section& mesh, const Box& box);
MatterInput read_matter(const Section& matter, const Box& box, int order);
std::vector<PunctureInput> read_punctures(const std::vector<Section>& tables, const Box& box);
int read_order(const Section& solver);
// The defaults depend on the run's punctures and geometry, which must have been read.
SolverInput read_solver(const Section& solver, const Box& box, int order, const RunFile& run);
std::string read_lapse(const Section& solver, bool with_stars);
OutputInput read_output(const Section& output);

// Records the mistake, and returns false, if the entry's key cannot be a new name in formulas.
bool check_new_name(const Entry& entry, const std::string& name);

// Calls `define` for each entry after those that its formula names. Refuses a circular definition.
void define_in_order_of_use(const std::vector<Entry>& entries,
                            const std::function<void(const Entry&)>& define);

// Call this after every formula has been read.
void warn_of_unused_names(const Section& root);

// Call this only for a run without mistakes.
void warn_of_idle_keys(const Section& root, const RunFile& run);

// Turns any value that is a function of position into a profile.
struct ProfileReader {
  const Box& box;
  int order;

  // After a mistake the profile is null.
  Input operator()(const Entry& entry) const;
  std::array<Input, 3> three(const Entry& entry) const;
};

GeometryInput read_geometry(const Section& geometry, const ProfileReader& read);

// Adds [profiles] to the context.
void read_named_profiles(const Section& profiles, const ProfileReader& read);

// The lapse with its named profiles written out. Throws BadInput if it needs a table or other data.
std::string self_contained_lapse(const std::string& text, const Context& context);

// For samples without radii of their own, read from this text.
void warn_of_shifted_rows(const Entry& file, std::string_view text, const RadialSamples& samples);

// For samples whose radii were taken, by default, from the first of several columns.
void warn_of_row_numbers(const Entry& file, const RadialSamples& samples);

void warn_of_ringing(const Entry& file, const RadialSamples& samples,
                     const std::function<double(double)>& function);

bool is_radial_table(const Section& profile);

// The formula that calls a function with the distance from a point.
std::string about_center(const std::string& function, const Real3& center);

// The function of radius that a table's keys describe; empty after a mistake.
std::function<double(double)> read_radial_table(const Section& table, const std::string& file_key);

}  // namespace cttk::input
