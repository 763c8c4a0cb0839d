#include "drivers/input/stars/stars.hpp"

#include <fmt/format.h>

#include "drivers/formula/lapse.hpp"
#include "drivers/free_data/stars/column_names.hpp"
#include "drivers/input/puncture_images.hpp"
#include "drivers/input/stars/star_matter.hpp"

namespace cttk::input {
namespace {

enum class Frames { local, plain };

// Stars make all the free data. The keys that would do so too may only hold their defaults.
void refuse_rivals(const Section& root, const RunFile& run) {
  const Section solver = root.section("solver");
  if (run.solver.method != Method::ctt)
    solver.find("method").refuse("stars need method = \"ctt\": the other methods would replace their K");
  const auto& psi = run.solver.conformal_factor.profile;
  if (psi && psi->constant() != 1.0)
    solver.find("conformal_factor").refuse("the stars give the conformal factor; leave this out");
  if (run.solver.K_profile) solver.find("K").refuse("the stars give K; leave this out");
  if (run.geometry.metric || run.geometry.curvature)
    root.find("geometry").refuse("the stars give the metric and the curvature; leave this out");
}

void check_field_names(const RunFile& run, const Section& star) {
  std::set<std::string> columns(shift_column_names.begin(), shift_column_names.end());
  if (run.stars.has_fluid()) columns.insert(fluid_column_names.begin(), fluid_column_names.end());
  for (const ScalarInput& scalar : run.matter.scalars) {
    if (columns.count(scalar.name) == 0) continue;
    star.refuse(
        fmt::format("stars add the column '{}' to samples; give the field another name", scalar.name));
  }
}

// A hole's mass is what falls off from it, times the other bodies' psi there. A Bowen-York hole weighs more
// than its bare mass; the fit for that is within 4% of the ADM mass, up to a spin of ten bare masses squared.
std::vector<DistantHole> distant_holes(const RunFile& run) {
  std::vector<Puncture> in_box;
  in_box.reserve(run.punctures.size());
  for (const PunctureInput& puncture : run.punctures) in_box.push_back(puncture.hole);
  const std::vector<PunctureImage> images = with_images(run.domain, in_box, 0);
  const Superposition stars(run.stars.all, {});
  std::vector<DistantHole> holes;
  for (const auto& [hole, original] : images) {
    const PunctureInput& input = run.punctures[original];
    double ambient = 1 + (input.target_mass ? stars.psi_of_stars(hole.position) : 0);
    for (const PunctureImage& other : images) {
      const Real3 gap = other.hole.position - hole.position;
      if ((input.target_mass || input.kerr) && gap != Real3{})
        ambient += other.hole.bare_mass / (2 * std::sqrt(dot(gap, gap)));
    }
    const double given = input.target_mass.value_or(hole.bare_mass);
    if (input.kerr) {
      holes.push_back({hole.position, given / ambient, 1, (1 / (ambient * ambient)) * hole.spin,
                       (1 / given) * hole.momentum});
    } else {
      const double spin2 = input.target_mass ? 0 : dot(hole.spin, hole.spin);
      const double mass2 =
          std::sqrt(std::pow(given, 4) + 1.4 * spin2) + 1.25 * dot(hole.momentum, hole.momentum);
      holes.push_back({hole.position, std::sqrt(mass2) / ambient});
    }
  }
  return holes;
}

}  // namespace

StarTables::StarTables(const Section& root) : root_(root), tables_(root.sections("star")) {
  if (tables_.empty()) return;
  levels_given_ = root.section("mesh").has("levels");
  const Section solver = root.section("solver");
  solver.get("method", std::string("ctt"));
  solver.get("lapse", std::string(star_lapse_name));
  if (root.context().scope.parameters.count(star_lapse_name) > 0)
    tables_[0].refuse(
        fmt::format("'{}' is the stars' lapse; give the parameter another name", star_lapse_name));
  declare_star_fields(root, tables_);
}

void StarTables::add_to(RunFile& run, const Box& box) const {
  if (tables_.empty()) return;
  const Report& report = root_.context().report;
  const Section solver = root_.section("solver");
  const std::optional<Frames> frames =
      solver.get("superposition", std::string("local")).choice<Frames>({"local", "plain"});
  run.stars.scaled = run.solver.matter_scaling != MatterScaling::kept;
  refuse_rivals(root_, run);
  if (tables_.size() > max_stars)
    tables_[max_stars].refuse(fmt::format("more stars than the limit of {}", max_stars));
  if (box && !box->isolated()) {
    tables_[0].refuse(
        "stars need an open boundary along every axis; use boundary = \"asymptotic\", with at most "
        "one reflective face an axis");
  }
  std::vector<ListedStar> listed = find_stars(tables_, run.matter);
  if (!box || report.mistakes() > 0) return;

  run.domain = *box;
  listed = stars_with_images(std::move(listed), *box);
  for (const ListedStar& one : listed) run.stars.all.push_back(one.star);
  run.stars.holes = distant_holes(run);
  check_clearances(listed, run.stars.holes, *box);
  check_field_names(run, tables_[0]);
  if (report.mistakes() > 0) return;

  Superposition stars(run.stars.all, run.stars.holes);
  if (frames == Frames::local) stars.settle_frames();
  run.stars.all = stars.stars();
  if (run.stars.scaled) run.solver.matter_scaling = MatterScaling::about_guess;
  add_star_profiles(std::move(stars), tables_[0].origin(), run);
  refine_about_stars(listed, levels_given_, run);
  root_.section("mesh").find("levels").replace(std::int64_t{run.mesh.levels});
}

}  // namespace cttk::input
