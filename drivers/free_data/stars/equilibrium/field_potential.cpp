#include "drivers/free_data/stars/equilibrium/field_potential.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk {
namespace {

constexpr double largest_s = 100, smallest_s = 1e-40;
constexpr std::size_t most_panels = 4000;

}  // namespace

FieldPotential::FieldPotential(PotentialFunction potential, double newton_constant)
    : potential_(std::move(potential)), G_(newton_constant) {
  const double vacuum = potential_({0.0})[0];
  double mass2 = 0;
  for (double end = 1; end > smallest_s && panels_.empty(); end /= 2) {
    const Panel panel = fit(0, end);
    mass2 = panel.at(0)[0];
    if (panel.converged && std::abs(panel.at(end)[0] - mass2) <= 0.5 * std::abs(mass2))
      panels_.push_back(panel);
  }
  const double scale = panels_.empty() ? 0 : std::abs(mass2) * panels_[0].end / G_;
  if (!(std::abs(vacuum) <= 1e-13 * scale)) {
    throw BadInput(
        fmt::format("the potential is {:g} where the fields vanish, but must be 0 there for space to be flat "
                    "far from a star",
                    vacuum));
  }
  if (panels_.empty() || !(mass2 > 0)) {
    throw BadInput(
        "the potential has no bound state: for a small field it must rise as m^2 |phi|^2 / 2 with m^2 > 0, "
        "but " +
        (panels_.empty() || mass2 == 0 ? "it has no such mass term" : fmt::format("m^2 is {:.6g}", mass2)));
  }
  field_mass_ = std::sqrt(mass2);
  panels_[0] = fit(0, panels_[0].end);
}

FieldPotential::Panel FieldPotential::fit(double start, double end) const {
  const auto angle = [](int node) { return pi * (node + 0.5) / terms; };
  std::vector<double> s(terms);
  for (int n = 0; n < terms; ++n) s[n] = (start + (end - start) * (1 + std::cos(angle(n))) / 2) / G_;
  const std::vector<double> V = potential_(s);

  Panel panel{start, end, {}, false};
  auto& c = panel.series;
  for (int n = 0; n < terms; ++n) {
    const double ratio = 2 * V[n] / (s[n] * field_mass_ * field_mass_);
    for (int k = 0; k < terms; ++k) c[k][0] += ratio * std::cos(k * angle(n)) * 2 / terms;
  }
  for (int order = 1; order < 3; ++order) {
    for (int k = terms - 2; k >= 0; --k)
      c[k][order] = (k + 2 < terms ? c[k + 2][order] : 0) + 4 * (k + 1) * c[k + 1][order - 1] / (end - start);
  }
  // Beyond the first panel, errors count against the mass term too: V may pass through zero.
  const double size = std::abs(c[0][0]) + std::abs(c[1][0]) + (start > 0 ? 0.01 : 0);
  panel.converged = std::abs(c[terms - 1][0]) + std::abs(c[terms - 2][0]) <= 1e-11 * size;
  return panel;
}

// Clenshaw's sum.
std::array<double, 3> FieldPotential::Panel::at(double s) const {
  const double x = (2 * s - start - end) / (end - start);
  std::array<double, 3> sum{}, before{};
  for (int k = terms - 1; k > 0; --k) {
    for (int order = 0; order < 3; ++order) {
      const double next = 2 * x * sum[order] + (series[k][order] - before[order]);
      before[order] = sum[order];
      sum[order] = next;
    }
  }
  for (int order = 0; order < 3; ++order) sum[order] = x * sum[order] - before[order] + series[0][order] / 2;
  return sum;
}

// A panel shrinks until it converges, or else closes in on a kink.
bool FieldPotential::extend() const {
  if (complete_) return false;
  const double start = panels_.back().end;
  Panel panel = fit(start, start + std::min(2 * (start - panels_.back().start), start));
  while (!panel.converged && panel.end > (1 + 1e-7) * start) panel = fit(start, (start + panel.end) / 2);
  complete_ = !std::isfinite(panel.series[0][0]) || start > largest_s || panels_.size() == most_panels;
  if (!complete_) panels_.push_back(panel);
  return !complete_;
}

FieldPotential::Values FieldPotential::operator()(double s) const {
  while (!(s <= panels_.back().end))
    if (!(s < largest_s) || !extend()) return {NAN, NAN, NAN};
  const auto below = [&](const Panel& panel) { return panel.end < s; };
  const auto [ratio, slope, bend] = std::partition_point(panels_.begin(), panels_.end(), below)->at(s);
  return {s * ratio / 2, ratio + s * slope, 2 * slope + s * bend};
}

}  // namespace cttk
