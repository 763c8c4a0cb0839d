#include "drivers/input/run_file.hpp"

#include "drivers/input/audit/audit.hpp"
#include "drivers/input/sections/sections.hpp"
#include "drivers/input/stars/stars.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {

RunFile read_run_file(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  return parse_run_file(read_text_file(path, 4 * mebibyte), path.string(), path.parent_path(), overrides);
}

RunFile parse_run_file(const std::string& text, const std::string& name, const std::filesystem::path& folder,
                       const std::vector<std::string>& overrides) {
  using namespace input;
  Context context{folder, {}, {}};
  Report& report = context.report;
  Setting tree = parse_toml(decode_text(text, name), name, report);
  for (const std::string& assignment : overrides)
    report.attempt("", [&] { apply_override(tree, assignment); });
  const Section root(Entry(&tree, name, "", context));

  RunFile run;
  read_parameters(Section(root.find("parameters")));
  read_tables(Section(root.find("tables")));
  const Box box = read_domain(Section(root.require("domain")));
  const StarTables stars(root);
  run.mesh = read_mesh(root.section("mesh"), box);
  const Section matter = root.section("matter"), solver = root.section("solver");
  const int order = read_order(solver);
  read_named_profiles(Section(root.find("profiles")), {box, order});
  run.geometry = read_geometry(Section(root.find("geometry")), {box, order});
  run.punctures = read_punctures(root.sections("puncture"), box);
  run.solver = read_solver(solver, box, order, run);
  run.lapse = read_lapse(solver, !stars.empty());
  run.matter = read_matter(matter, box, run.solver.order);
  run.output = read_output(root.section("output"));
  stars.add_to(run, box);
  if (box) {
    run.domain = *box;
    audit(run, report);
  }
  warn_of_unused_names(root);
  report.refuse_unknown_keys(tree);
  report.throw_if_refused();
  warn_of_idle_keys(root, run);

  run.parameters = context.scope.parameters;
  run.text = to_toml(tree);
  run.warnings = report.warnings();
  return run;
}

}  // namespace cttk
