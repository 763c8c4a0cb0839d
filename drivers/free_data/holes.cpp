#include "drivers/free_data/holes.hpp"

#include <cmath>

#include "drivers/free_data/normal_frame.hpp"
#include "drivers/input/puncture_images.hpp"
#include "kernels/physics/variables.hpp"

namespace cttk {
namespace {

// The other holes' psi_B at a puncture. With `stretch`, also their h_ij's mean, which the fade takes out
// there.
double psi_of_others(const Holes& holes, int hole, bool stretch) {
  const Real3& x = holes.punctures[hole].position;
  double psi = 0;
  for (int other = 0; other < holes.count; ++other) {
    if (other == hole || !holes.within(other, x, holes.cut_radius)) continue;
    psi += holes.metric_of(other, x).psi;
    if (stretch && holes.shapes[other].kerr != 0)
      psi +=
          holes.cut(other, x) * holes.kerr(other).inner / (12 * length(x - holes.punctures[other].position));
  }
  return psi;
}

// Each Kerr hole's size depends on the others', and weakly, so a few rounds settle them.
void scale_kerr_holes(HoleSet& set, const std::vector<PunctureImage>& images) {
  for (int round = 0; round < 20; ++round) {
    const HoleSet before = set;
    for (std::size_t n = 0; n < images.size(); ++n)
      if (set.shapes[n].kerr != 0)
        set.shapes[n].ambient = images[n].original == n
                                    ? squared(1 + psi_of_others(before.view(), static_cast<int>(n), true))
                                    : set.shapes[images[n].original].ambient;
  }
}

}  // namespace

HoleSet place_holes(const RunFile& run, const std::vector<Puncture>& holes, const Mesh& mesh,
                    Report& report) {
  HoleSet set{{}, {}, cut_radius(run.domain, run.punctures)};
  const std::vector<PunctureImage> images = with_images(run.domain, holes, set.cut_radius);
  const Real3 spacing = mesh[mesh.levels() - 1].spacing();
  for (const auto& [hole, original] : images) {
    const PunctureInput& input = run.punctures[original];
    HoleShape shape{input.kerr ? 1.0 : 0.0};
    if (run.geometry.metric)
      shape.frame =
          normal_frame(*run.geometry.metric, run.domain, hole.position, spacing, 4 * input.hole.bare_mass);
    if (input.kerr && shape.frame.radius > 0 && original == set.punctures.size())
      report.warn(
          fmt::format("geometry.metric is not flat at Kerr puncture {}, whose mass and spin then differ from "
                      "those given, and "
                      "converge slowly",
                      original));
    if (input.kerr) shape.frame = {};
    set.punctures.push_back(hole);
    set.shapes.push_back(shape);
  }
  if (run.curved()) scale_kerr_holes(set, images);
  return set;
}

bool any_shears(const std::vector<Puncture>& holes) {
  return std::any_of(holes.begin(), holes.end(),
                     [](const Puncture& hole) { return hole.momentum != Real3{} || hole.spin != Real3{}; });
}

double closed_form_mass(const HoleSet& set) {
  const Holes holes = set.view();
  double mass = 0;
  for (int p = 0; p < holes.count; ++p)
    mass += set.shapes[p].kerr == 0
                ? set.punctures[p].bare_mass
                : (std::sqrt(set.shapes[p].ambient) * holes.kerr(p).outer + holes.kerr(p).inner) / 2;
  return mass;
}

double puncture_mass(const HoleSet& set, int hole, double u) {
  const Holes holes = set.view();
  const double screen =
      set.cut_radius > 0 ? holes.monopole(hole) * smeared_potential(0.0) / set.cut_radius : 0;
  const double psi = 1 + u + psi_of_others(holes, hole, false) - screen;
  const double bare = set.punctures[hole].bare_mass, s = set.shapes[hole].ambient;
  if (set.shapes[hole].kerr == 0) return bare * psi;
  return bare + s * holes.kerr(hole).outer / 2 * (psi / std::sqrt(s) - 1);
}

}  // namespace cttk
