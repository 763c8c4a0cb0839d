// Checks of a run that need the values of its profiles.
#pragma once

#include "drivers/input/audit/survey.hpp"
#include "drivers/input/settings/report.hpp"

namespace cttk::input {

// Runs all of the below. It also sets the scalars' parities, and flattens the matter if the run asks for
// that.
void audit(RunFile& run, Report& report);

// These two drop a profile that they refuse, so that later checks do not name it again.
void check_reach(RunFile& run, const Survey& survey, Report& report);
void check_values(RunFile& run, Report& report);

void check_reflections(RunFile& run, const Survey& survey, Report& report);
void check_periodicity(RunFile& run, const Survey& survey, Report& report);
void check_between_cells(RunFile& run, const Survey& survey, Report& report);
void check_open_faces(RunFile& run, const Survey& survey, Report& report);

// The metric, the free curvature and K must fall off towards open faces.
void check_fall_off(const RunFile& run, const Survey& survey, Report& report);

void flatten_at_punctures(RunFile& run);
void check_matter_at_punctures(RunFile& run, const Survey& survey, Report& report);

}  // namespace cttk::input
