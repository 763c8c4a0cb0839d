#include "drivers/input/stars/star_families.hpp"

#include <fmt/format.h>

#include "drivers/input/stars/star_matter.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {

StarFamilies read_star_families(const std::filesystem::path& path,
                                const std::vector<std::string>& overrides) {
  using namespace input;
  Context context{path.parent_path(), {}, {}};
  Report& report = context.report;
  Setting tree = parse_toml(read_text_file(path, 4 * mebibyte), path.string(), report);
  for (const std::string& assignment : overrides)
    report.attempt("", [&] { apply_override(tree, assignment); });
  const Section root(Entry(&tree, path.string(), "", context));

  read_parameters(Section(root.find("parameters")));
  read_tables(Section(root.find("tables")));
  const Box box = root.has("domain") ? read_domain(Section(root.find("domain"))) : std::nullopt;
  const int order = SolverInput{}.order;
  read_named_profiles(Section(root.find("profiles")), {box, order});
  const std::vector<Section> stars = root.sections("star");
  if (stars.empty()) report.refuse(path.string(), "there is no [[star]] whose family could be listed");
  declare_star_fields(root, stars);
  const MatterInput matter = read_matter(root.section("matter"), box, order);
  for (const char* unneeded : {"mesh", "solver", "puncture", "geometry", "output"}) root.find(unneeded);

  StarFamilies result;
  std::set<std::string> listed;
  for (std::size_t n = 0; n < stars.size(); ++n) {
    for (const char* unneeded : {"mass", "position", "velocity"}) stars[n].find(unneeded);
    const std::optional<StarMatter> kind = read_star_matter(stars[n], matter);
    if (!kind || !listed.insert(kind->description).second) continue;
    report.attempt(stars[n].origin(), [&] {
      result.families.push_back({n, !kind->field.empty(), kind->family({}).members()});
    });
  }
  report.refuse_unknown_keys(tree);
  report.throw_if_refused();
  result.warnings = report.warnings();
  return result;
}

std::string families_csv(const std::vector<ListedFamily>& families) {
  std::string text = "star,kind,central,mass,radius,isotropic_radius,frequency,charge,stable\n";
  for (const ListedFamily& family : families) {
    for (const auto& [star, stable] : family.members) {
      text += fmt::format("{},{},{:.10g},{:.9g},{:.8g},{:.8g},{},{:.9g},{:d}\n", family.star,
                          family.boson ? "boson" : "tov", star.central, star.mass, star.radius,
                          star.isotropic_radius, family.boson ? fmt::format("{:.9g}", star.frequency) : "nan",
                          star.charge, stable);
    }
  }
  return text;
}

}  // namespace cttk
