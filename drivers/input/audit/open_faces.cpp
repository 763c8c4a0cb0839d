#include <fmt/format.h>

#include <algorithm>

#include "drivers/input/audit/audit.hpp"

namespace cttk::input {
namespace {

constexpr double warned_share = 1e-6;  // of a term's peak energy density

double square(double value) { return value * value; }

// Up to a factor. The differences point towards the middle of the box, so they stay inside it.
double peak_gradient_energy(const Profile& field, const Domain& domain, const Survey& points) {
  constexpr double shrink = 1e-6;
  const Samples values = sample(field, points);
  double peak = 0;
  for (int axis = 0; axis < 3; ++axis) {
    Survey neighbours = points;
    const double step = shrink * domain.length(axis), middle = domain.lower[axis] + domain.length(axis) / 2;
    for (PointGrid& grid : neighbours) {
      for (double& x : grid.axes[axis]) x += x < middle ? step : -step;
    }
    const double change = largest(combined(values, -1, sample(field, neighbours)));
    if (change > 1e-14 * largest(values)) peak = std::max(peak, square(change / step));
  }
  return peak;
}

struct Term {
  std::string origin;
  std::string name;
  std::function<double(const Survey&)> peak_energy;
};

std::vector<Term> terms_of(RunFile& run) {
  std::vector<Term> terms;
  for (const Quantity& quantity : quantities_of(run)) {
    const Profile& profile = quantity.profile();
    const auto peak = [&profile](const Survey& points) { return largest(sample(profile, points)); };
    const std::string& origin = quantity.input->origin;
    if (quantity.role == Role::field) {
      terms.push_back({origin, "gradient energy", [&](const Survey& points) {
                         return peak_gradient_energy(profile, run.domain, points);
                       }});
    } else if (quantity.role == Role::momentum) {
      terms.push_back(
          {origin, "kinetic energy", [peak](const Survey& points) { return square(peak(points)); }});
    } else if (quantity.role == Role::density) {
      terms.push_back({origin, "density", peak});
    }
  }
  const MatterInput& matter = run.matter;
  for (int axis = 0; matter.raw && axis < 3; ++axis) {
    const Input& S = matter.raw->S[axis];
    terms.push_back({S.origin, "momentum density",
                     [&S](const Survey& points) { return largest(sample(*S.profile, points)); }});
  }
  if (matter.potential) {
    terms.push_back({matter.potential->origin, "potential energy",
                     [&matter](const Survey& points) { return largest(sample_potential(matter, points)); }});
  }
  return terms;
}

}  // namespace

// One warning, for the worst term on the worst face: they all have the same cure.
void check_open_faces(RunFile& run, const Survey& survey, Report& report) {
  const Domain& domain = run.domain;
  if (domain.closed()) return;
  double worst = warned_share;
  std::string origin, finding;
  for (const Term& term : terms_of(run)) {
    const double peak = term.peak_energy(survey);
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2, side = face % 2;
      if (!is_open(domain.faces[axis][side])) continue;
      const double plane = domain.face_position(axis, side);
      const double there = term.peak_energy(on_plane(survey, axis, plane));
      if (there <= worst * std::max(peak, there)) continue;
      worst = there / std::max(peak, there);
      origin = term.origin;
      finding =
          fmt::format("at {} = {:g} its {} is {:.2g} of its peak", "xyz"[axis], plane, term.name, worst);
    }
  }
  if (finding.empty()) return;
  report.warn(origin,
              "matter reaches the open boundary, which assumes vacuum: " + finding + "; enlarge the box");
}

}  // namespace cttk::input
