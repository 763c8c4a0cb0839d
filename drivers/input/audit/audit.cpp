#include "drivers/input/audit/audit.hpp"

namespace cttk::input {

void audit(RunFile& run, Report& report) {
  const Survey survey = survey_of(run);
  check_reach(run, survey, report);
  // A file may still fail at a point that no earlier check has asked for.
  report.attempt("", [&] {
    check_reflections(run, survey, report);
    check_periodicity(run, survey, report);
    if (run.matter.flatten_at_punctures) flatten_at_punctures(run);
    check_values(run, report);
    if (report.mistakes() > 0) return;
    check_fall_off(run, survey, report);
    check_between_cells(run, survey, report);
    check_open_faces(run, survey, report);
    if (!run.matter.flatten_at_punctures) check_matter_at_punctures(run, survey, report);
  });
}

}  // namespace cttk::input
