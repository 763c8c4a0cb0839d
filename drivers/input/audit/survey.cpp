#include "drivers/input/audit/survey.hpp"

#include <algorithm>
#include <cmath>

#include "drivers/input/audit/between_cells.hpp"

namespace cttk::input {
namespace {

constexpr int points_across = 20;
constexpr int scales = 8;
constexpr std::size_t max_places = 8;

// Steps of the golden ratio, so that no wave hides between the points.
double jitter(int n) { return 0.1 + 0.8 * std::fmod(0.6180339887498949 * (n + 1), 1.0); }

PointGrid closing_in_on(const Real3& place, const Domain& domain) {
  PointGrid grid;
  for (int axis = 0; axis < 3; ++axis) {
    const double centre = std::clamp(place[axis], domain.lower[axis], domain.upper[axis]);
    for (int n = 0; n < 2 * scales; ++n) {
      const double reach = domain.face_position(axis, n % 2) - centre;
      const double share = std::pow(0.3, 1 + (n >> 1) + 0.5 * jitter(n + axis));
      if (reach != 0) grid.axes[axis].push_back(centre + share * reach);
    }
  }
  return grid;
}

}  // namespace

PointGrid probes_in(const Domain& level, const Int3& first, const Int3& cells, int count) {
  PointGrid grid;
  for (int axis = 0; axis < 3; ++axis) {
    for (int n = 0; n < count; ++n) {
      const double cell = first[axis] + cells[axis] * (n + jitter(n + axis)) / count;
      grid.axes[axis].push_back(level.lower[axis] + cell * level.spacing()[axis]);
    }
  }
  return grid;
}

Survey survey_of(const RunFile& run) {
  const Domain& domain = run.domain;
  Survey survey{probes_in(domain, {}, domain.cells, points_across)};
  std::vector<Real3> places{Real3{}};
  const auto visit = [&](const Real3& place) {
    if (places.size() < max_places && std::count(places.begin(), places.end(), place) == 0)
      places.push_back(place);
  };
  visit(0.5 * (domain.lower + domain.upper));
  for (const PunctureInput& puncture : run.punctures) visit(puncture.hole.position);
  for (const RefineRegion& region : run.mesh.regions) visit(region.center);
  for (const Real3& place : places) survey.push_back(closing_in_on(place, domain));
  return survey;
}

Survey cell_centres(const Domain& domain) {
  Survey survey(1);
  for (int axis = 0; axis < 3; ++axis) {
    const long cells = domain.cells[axis], count = std::min<long>(cells, points_across + 1);
    for (long n = 0; n < count; ++n) {
      const long cell = n * (cells - 1) / std::max(count - 1, 1L);
      survey[0].axes[axis].push_back(domain.lower[axis] +
                                     (static_cast<double>(cell) + 0.5) * domain.spacing()[axis]);
    }
  }
  return survey;
}

Survey moved(Survey survey, int axis, double offset, double factor) {
  for (PointGrid& grid : survey) {
    for (double& x : grid.axes[axis]) x = offset + factor * x;
  }
  return survey;
}

Survey on_plane(Survey survey, int axis, double position) {
  for (PointGrid& grid : survey) grid.axes[axis] = {position};
  return survey;
}

Samples sample(const Profile& profile, const Survey& survey) {
  Samples values;
  for (const PointGrid& grid : survey) {
    values.resize(values.size() + grid.size());
    profile.fill(grid, values.data() + values.size() - grid.size());
  }
  return values;
}

Real3 point_of(const Survey& survey, std::size_t sample) {
  auto grid = survey.begin();
  for (; sample >= grid->size(); ++grid) sample -= grid->size();
  const auto& [x, y, z] = grid->axes;
  return {x[sample % x.size()], y[sample / x.size() % y.size()], z[sample / x.size() / y.size()]};
}

bool has_usable_potential(const MatterInput& matter) {
  return matter.potential && std::all_of(matter.scalars.begin(), matter.scalars.end(),
                                         [](const ScalarInput& scalar) { return scalar.value.profile; });
}

std::vector<Samples> sample_fields(const MatterInput& matter, const Survey& survey) {
  std::vector<Samples> fields;
  fields.reserve(matter.scalars.size());
  for (const ScalarInput& scalar : matter.scalars) fields.push_back(sample(*scalar.value.profile, survey));
  return fields;
}

std::vector<Samples> sample_data(const FormulaOfPosition& formula, const Survey& survey) {
  std::vector<Samples> data;
  data.reserve(formula.data.size());
  for (const auto& profile : formula.data) data.push_back(sample(*profile, survey));
  return data;
}

Samples sample(const FormulaOfPosition& formula, const std::vector<Samples>& fields,
               const std::vector<Samples>& data, const Survey& survey) {
  Samples values;
  for (const PointGrid& grid : survey) {
    const std::size_t start = values.size();
    const auto columns = [start](const std::vector<Samples>& all) {
      std::vector<const double*> pointers(all.size());
      for (std::size_t n = 0; n < all.size(); ++n) pointers[n] = all[n].data() + start;
      return pointers;
    };
    values.resize(start + grid.size());
    formula.combine(columns(fields), columns(data), grid, values.data() + start);
  }
  return values;
}

Samples sample_potential(const MatterInput& matter, const Survey& survey) {
  const PotentialInput& potential = matter.potential.value();
  return sample(potential, sample_fields(matter, survey), sample_data(potential, survey), survey);
}

double largest(const Samples& values) {
  double size = 0;
  for (const double value : values) {
    if (std::isfinite(value)) size = std::max(size, std::abs(value));
  }
  return size;
}

double spread(const Samples& values) {
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    least = std::min(least, value);
    most = std::max(most, value);
  }
  return std::max(most - least, 0.0);
}

Samples combined(const Samples& a, double factor, const Samples& b) {
  Samples result(a.size());
  for (std::size_t n = 0; n < a.size(); ++n) result[n] = a[n] + factor * b[n];
  return result;
}

std::vector<Quantity> quantities_of(RunFile& run) {
  std::vector<Quantity> all;
  const auto add = [&](Input& input, Role role, const Parity& parity = even_parity) {
    if (input.profile) all.push_back({&input, role, parity});
  };
  for (ScalarInput& scalar : run.matter.scalars) {
    add(scalar.value, Role::field, scalar.parity);
    add(scalar.momentum, Role::momentum, scalar.parity);
  }
  if (auto& fluid = run.matter.fluid) {
    add(fluid->density, Role::density);
    add(fluid->pressure, Role::pressure);
    for (int axis = 0; axis < 3; ++axis) add(fluid->velocity[axis], Role::flux, vector_parity(axis));
  }
  if (auto& raw = run.matter.raw) {
    add(raw->rho, Role::density);
    for (int axis = 0; axis < 3; ++axis) add(raw->S[axis], Role::flux, vector_parity(axis));
  }
  add(run.solver.conformal_factor, Role::conformal_factor);
  if (run.solver.K_profile) add(*run.solver.K_profile, Role::flux);  // it too must vanish at punctures
  for (auto* tensor : {&run.geometry.metric, &run.geometry.curvature}) {
    for (std::size_t c = 0; *tensor && c < 6; ++c) add((**tensor)[c], Role::geometry, tensor_parities()[c]);
  }
  return all;
}

}  // namespace cttk::input
