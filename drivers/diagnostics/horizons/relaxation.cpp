#include "drivers/diagnostics/horizons/relaxation.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "drivers/diagnostics/horizons/expansion.hpp"

namespace cttk::horizons {
namespace {

// The last only checks the surface of the one before.
constexpr std::array<int, 7> degrees{8, 12, 18, 26, 36, 50, 64};

double inner(const Series& a, const Series& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add(Series& a, double factor, const Series& b) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] += factor * b[k];
}

// Solves expansion.linearised(x, damping) = source by conjugate residuals. The operator is like the sphere's
// Laplacian, whose square root scales both sides.
Series solve_linearised(const Expansion& expansion, double damping, Series source) {
  Series scales(source.size());
  for (std::size_t k = 0; k < scales.size(); ++k) {
    const int l = degree_of_mode(k);
    scales[k] = 1 / std::sqrt(l * (l + 1) + 1 + damping);
  }
  const auto scaled = [&](Series series) {
    for (std::size_t k = 0; k < scales.size(); ++k) series[k] *= scales[k];
    return series;
  };
  Series rest = scaled(std::move(source));
  Series x(rest.size());
  const double enough = 1e-6 * inner(rest, rest);
  std::vector<std::pair<Series, Series>> tried;  // directions, and their orthogonal images
  while (tried.size() < 80 && inner(rest, rest) > enough) {
    Series direction = scaled(rest);
    Series image = scaled(expansion.linearised(direction, damping));
    for (const auto& [old_direction, old_image] : tried) {
      const double overlap = inner(image, old_image) / inner(old_image, old_image);
      add(direction, -overlap, old_direction);
      add(image, -overlap, old_image);
    }
    const double amount = inner(rest, image) / inner(image, image);
    if (!std::isfinite(amount)) break;
    add(x, amount, direction);
    add(rest, -amount, image);
    tried.emplace_back(std::move(direction), std::move(image));
  }
  return x;
}

// Some outward displacement raises the expansion everywhere. A cosmological horizon fails this, and so does
// the inner one of the pair that is born with a common horizon.
bool is_stable(const Expansion& expansion) {
  const SphereGrid& grid = expansion.grid();
  const auto shift =
      grid.evaluate(solve_linearised(expansion, 0, grid.project(expansion.area_element()))).value;
  return *std::min_element(shift.begin(), shift.end()) > 0;
}

struct Flow {
  Surface best;
  double misfit = std::numeric_limits<double>::infinity();
  bool arrived = false;
};

// Implicit steps of ds/dt = -w Theta / F. They lengthen as the misfit falls, and end as Newton's.
Flow flow(Expansion& expansion, Surface surface, int most_steps) {
  constexpr double longest_step = 0.2;
  constexpr double steepest_slope = 5;
  const SphereGrid& grid = expansion.grid();
  const double first_radius = surface.mean_radius();
  surface.log_radius.resize(mode_count(grid.degree()));
  Flow result;
  for (int step = 0; step < most_steps && expansion.move_to(surface); ++step) {
    const double misfit = expansion.misfit();
    if (misfit < result.misfit) result = {surface, misfit, false};
    if (misfit < 1e-9) return {surface, misfit, is_stable(expansion)};
    const double travelled = std::abs(std::log(surface.mean_radius() / first_radius));
    if (expansion.steepest_slope() > steepest_slope || travelled > 3) break;

    const Series change = solve_linearised(expansion, 3 * misfit, expansion.residual());
    double longest = longest_step;
    for (const double ds : grid.evaluate(change).value) longest = std::max(longest, std::abs(ds));
    add(surface.log_radius, -longest_step / longest, change);

    const Real3 centroid = surface.centroid(grid);
    if (grid.degree() == degrees[0] && length(centroid - surface.origin) > 0.1 * surface.mean_radius())
      surface = surface.seen_from(centroid, grid);
  }
  return result;
}

}  // namespace

Relaxed relax(const Slice& slice, const Surface& start) {
  using Outcome = Relaxed::Outcome;
  Relaxed result{Outcome::none, start, std::numeric_limits<double>::infinity()};
  int arrivals = 0;  // in a row
  double area = 0;
  constexpr double first_miss = 0.1;
  double miss = first_miss;
  for (const int degree : degrees) {
    const SphereGrid grid(degree);
    Expansion expansion(slice, grid);
    if (arrivals > 0) {
      if (!expansion.move_to(result.surface)) break;
      const double before = std::exchange(result.expansion, expansion.largest());
      const double area_change = std::abs(std::exchange(area, expansion.area()) / expansion.area() - 1);
      // On a mesh, the expansion stops falling at the roughness of the interpolation.
      const bool last = degree == degrees.back();
      const double area_noise = std::clamp(result.expansion * result.expansion, 1e-6, 1e-5);
      const bool at_floor = result.expansion > 0.3 * before && area_change < area_noise;
      const bool settled = arrivals > 1 && result.expansion < 0.03 && (last ? area_change < 1e-4 : at_floor);
      if (result.expansion < 1e-5 || settled) return {Outcome::found, result.surface, result.expansion};
      if (last) return {Outcome::unresolved, result.surface, result.expansion};
    }
    const Flow flowed = flow(expansion, result.surface, degree == degrees[0] ? 50 : 20);
    arrivals = flowed.arrived ? arrivals + 1 : 0;
    // A horizon that has only just formed may need more harmonics to exist at all.
    const bool near_miss = degree <= 26 && flowed.misfit < 0.7 * miss;
    miss = flowed.arrived ? first_miss : flowed.misfit;
    if (!flowed.arrived && !near_miss) break;
    result.surface = flowed.arrived ? flowed.best : flowed.best.inflated(1.02);
  }
  return result;
}

}  // namespace cttk::horizons
