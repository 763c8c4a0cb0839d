#include "drivers/input/hidden_mirrors.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/input/audit/survey.hpp"
#include "drivers/input/puncture_images.hpp"

namespace cttk {
namespace {

constexpr double negligible_asymmetry = 1e-9;
constexpr std::size_t most_holes_compared = 100;
constexpr int most_planes_surveyed = 4;
constexpr int longest_line_searched = 8192;  // the search can take the square of this

bool alike(const Real3& a, const Real3& b, double scale) {
  return length(a - b) <= negligible_asymmetry * scale;
}

bool holes_are_mirrored(const RunFile& run, int axis, double plane, double sense) {
  return std::all_of(run.punctures.begin(), run.punctures.end(), [&](const PunctureInput& one) {
    const Puncture image = mirrored(one.hole, axis, plane);
    const double mass = image.bare_mass;
    return std::any_of(run.punctures.begin(), run.punctures.end(), [&](const PunctureInput& other) {
      return other.kerr == one.kerr && other.target_mass == one.target_mass && other.hole.bare_mass == mass &&
             alike(other.hole.position, image.position, mass) &&
             alike(other.hole.momentum, sense * image.momentum, mass) &&
             alike(other.hole.spin, sense * image.spin, mass * mass);
    });
  });
}

bool have_parity(const input::Samples& values, const input::Samples& images, int parity) {
  return input::largest(input::combined(values, -parity, images)) <=
         negligible_asymmetry * input::largest(values);
}

input::Survey images_of(const input::Survey& survey, const Domain& domain, int axis, double plane) {
  input::Survey images = input::moved(survey, axis, 2 * plane, -1);
  for (PointGrid& grid : images)
    for (double& x : grid.axes[axis])
      if (domain.periodic(axis))
        x -= domain.length(axis) * std::floor((x - domain.lower[axis]) / domain.length(axis));
  return images;
}

// Sets the scalar fields' parities, also if it fails.
bool profiles_are_mirrored(RunFile& run, const input::Survey& points, int axis, double plane) {
  const input::Survey images = images_of(points, run.domain, axis, plane);
  const auto has_parity = [&](const Input& given, int parity) {
    if (const std::optional<double> value = given.profile->constant()) return parity > 0 || *value == 0;
    return have_parity(input::sample(*given.profile, points), input::sample(*given.profile, images), parity);
  };
  for (ScalarInput& scalar : run.matter.scalars) {
    const auto both_have = [&](int parity) {
      return has_parity(scalar.value, parity) && has_parity(scalar.momentum, parity);
    };
    scalar.parity[axis] = both_have(1) ? 1 : -1;
    if (scalar.parity[axis] < 0 && !both_have(-1)) return false;
  }
  for (const input::Quantity& quantity : input::quantities_of(run))
    if (quantity.role != input::Role::field && quantity.role != input::Role::momentum &&
        !has_parity(*quantity.input, quantity.parity[axis]))
      return false;
  return !run.matter.potential || have_parity(input::sample_potential(run.matter, points),
                                              input::sample_potential(run.matter, images), 1);
}

// The planes of a periodic axis about which every profile is even or odd on one line of cell centres.
std::vector<int> likely_planes(RunFile& run, int axis) {
  const Domain& domain = run.domain;
  const int cells = domain.cells[axis];
  if (cells > longest_line_searched) return {};
  input::Survey line(1);
  for (int a = 0; a < 3; ++a) line[0].axes[a] = {domain.lower[a] + (0.37 + 0.09 * a) * domain.length(a)};
  line[0].axes[axis].resize(cells);
  for (int n = 0; n < cells; ++n)
    line[0].axes[axis][n] = domain.lower[axis] + (n + 0.5) * domain.spacing()[axis];

  std::vector<int> planes(cells / 2);
  for (int n = 0; n < cells / 2; ++n) planes[n] = n;
  for (const input::Quantity& quantity : input::quantities_of(run)) {
    if (quantity.profile().constant()) continue;
    const input::Samples values = input::sample(quantity.profile(), line);
    const double allowed = negligible_asymmetry * input::largest(values);
    const auto breaks = [&](int plane, int parity) {
      for (int n = 0; n < cells / 2; ++n)
        if (std::abs(values[plane + n] - parity * values[(plane - 1 - n + cells) % cells]) > allowed)
          return true;
      return false;
    };
    planes.erase(std::remove_if(planes.begin(), planes.end(),
                                [&](int plane) { return breaks(plane, 1) && breaks(plane, -1); }),
                 planes.end());
  }
  planes.resize(std::min<std::size_t>(planes.size(), most_planes_surveyed));
  return planes;
}

}  // namespace

std::optional<int> find_hidden_mirror(RunFile& run, int axis, bool only_abar_squared_counts) {
  const Domain& domain = run.domain;
  const auto [below, above] = domain.faces[axis];
  if (below != above || below == Face::reflective || domain.cells[axis] % 2 != 0) return std::nullopt;
  if (!run.punctures.empty() && (!domain.isolated() || run.punctures.size() > most_holes_compared))
    return std::nullopt;
  for (const input::Quantity& quantity : input::quantities_of(run))
    if (quantity.profile().follows_the_box()) return std::nullopt;

  const input::Survey points = input::survey_of(run);
  try {
    for (const int cells_below :
         domain.periodic(axis) ? likely_planes(run, axis) : std::vector{domain.cells[axis] / 2}) {
      const double plane = domain.lower[axis] + cells_below * domain.spacing()[axis];
      if (!holes_are_mirrored(run, axis, plane, 1) &&
          !(only_abar_squared_counts && holes_are_mirrored(run, axis, plane, -1)))
        continue;
      if (profiles_are_mirrored(run, points, axis, plane)) return cells_below;
    }
  } catch (const BadInput&) {  // a table ends before a point's image
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace cttk
