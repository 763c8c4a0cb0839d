#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/input/audit/audit.hpp"
#include "drivers/input/profiles/formula_profile.hpp"

namespace cttk::input {
namespace {

// Shares of a profile's range. The first allows for a length given to five or six digits.
constexpr double refused_asymmetry = 1e-4;
constexpr double warned_asymmetry = 1e-7;

struct Asymmetry {
  double as_even = 0;
  double as_odd = 0;

  double least() const { return std::min(as_even, as_odd); }
  double as(int parity) const { return parity > 0 ? as_even : as_odd; }
};

// `everywhere` sets the scale.
Asymmetry asymmetry_of(const Samples& values, const Samples& images, const Samples& everywhere) {
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (std::isfinite(values[n]) && !std::isfinite(images[n])) return {1, 1};
  }
  const double size = std::max(largest(everywhere), largest(images));
  if (size == 0) return {};
  const double range = std::max({spread(everywhere), spread(images), 1e-6 * size});
  return {largest(combined(values, -1, images)) / range, largest(combined(values, 1, images)) / range};
}

// The reflective faces of one axis.
class Mirrors {
 public:
  Mirrors(const Domain& domain, int axis, const Survey& survey, Report& report)
      : axis_(axis), survey_(survey), report_(report) {
    // Between two mirrors only the seams matter, as in a periodic box: a lump may sit anywhere clear of them.
    const double depth = domain.open(axis) ? 1 : 0.02;
    for (int side = 0; side < 2; ++side) {
      if (domain.faces[axis][side] != Face::reflective) continue;
      const double plane = domain.face_position(axis, side);
      const Survey points = moved(survey, axis, (1 - depth) * plane, depth);
      pairs_.push_back({points, moved(points, axis, 2 * plane, -1)});
      planes_ += fmt::format("{}{} = {:g}", planes_.empty() ? "" : " and ", "xyz"[axis], plane);
    }
  }

  bool exist() const { return !pairs_.empty(); }

  // A field and its momentum share a parity; zero has both.
  void find_parity(ScalarInput& scalar) const {
    const Asymmetry value = measure(scalar.value, 1), momentum = measure(scalar.momentum, 1);
    const Asymmetry& leading = std::max(value.as_even, value.as_odd) > refused_asymmetry ? value : momentum;
    const int parity = leading.as_even > refused_asymmetry && leading.as_odd <= refused_asymmetry ? -1 : 1;
    scalar.parity[axis_] = parity;
    judge(scalar.value.origin, value.as(parity), "even or odd");
    if (&leading == &momentum || value.as(parity) > refused_asymmetry) {
      judge(scalar.momentum.origin, momentum.least(), "even or odd");
    } else {
      judge(scalar.momentum.origin, momentum.as(parity),
            parity > 0 ? "even, like the value," : "odd, like the value,");
    }
  }

  void require_parity(const Quantity& quantity) const {
    const int parity = quantity.parity[axis_];
    judge(quantity.input->origin, measure(*quantity.input, parity).as(parity), parity > 0 ? "even" : "odd");
  }

  void require_even_potential(const MatterInput& matter) const {
    const PotentialInput& potential = matter.potential.value();
    const Samples everywhere = sample_potential(matter, survey_);
    double worst = 0;
    for (const auto& [points, images] : pairs_) {
      std::vector<Samples> fields = sample_fields(matter, points);
      const std::vector<Samples> data = sample_data(potential, points);
      const Samples values = sample(potential, fields, data, points);
      for (std::size_t f = 0; f < fields.size(); ++f) {
        for (double& value : fields[f]) value *= matter.scalars[f].parity[axis_];
      }
      worst =
          std::max(worst, asymmetry_of(values, sample(potential, fields, data, images), everywhere).as_even);
    }
    judge(potential.origin, worst, "even, with odd fields changing sign,");
  }

 private:
  struct Pair {
    Survey points;
    Survey images;
  };

  // What is known only inside the box is taken to have the parity `assumed`.
  Asymmetry measure(const Input& input, int assumed) const {
    if (!input.profile) return {};
    if (input.profile->follows_the_box()) return assumed > 0 ? Asymmetry{0, 1} : Asymmetry{1, 0};
    if (const auto value = input.profile->constant()) return {0, *value == 0 ? 0.0 : 1.0};
    const Samples everywhere = sample(*input.profile, survey_);
    const FormulaOfPosition* mixed = formula_with_data(*input.profile);
    Asymmetry worst;
    for (const auto& [points, images] : pairs_) {
      try {
        const Samples values = sample(*input.profile, points);
        const Asymmetry here = mixed ? with_data(*mixed, {points, images}, values, everywhere, assumed)
                                     : asymmetry_of(values, sample(*input.profile, images), everywhere);
        worst = {std::max(worst.as_even, here.as_even), std::max(worst.as_odd, here.as_odd)};
      } catch (const BadInput&) {
        return {1, 1};  // a table covers the box but not its image
      }
    }
    return worst;
  }

  // The data in a formula are even. But where it has to be odd, any of the first few may be odd instead.
  static Asymmetry with_data(const FormulaOfPosition& formula, const Pair& pair, const Samples& values,
                             const Samples& everywhere, int assumed) {
    const std::vector<Samples> data = sample_data(formula, pair.points);
    const std::size_t free = assumed > 0 ? 0 : std::min<std::size_t>(data.size(), 6);
    Asymmetry best{HUGE_VAL, HUGE_VAL};
    for (unsigned odd = 0; odd < 1U << free; ++odd) {
      std::vector<Samples> mirrored = data;
      for (std::size_t n = 0; n < free; ++n) {
        if ((odd >> n & 1U) != 0) mirrored[n] = combined(data[n], -2, data[n]);
      }
      const Asymmetry here = asymmetry_of(values, sample(formula, {}, mirrored, pair.images), everywhere);
      if (here.as(assumed) <= best.as(assumed)) best = here;
    }
    return best;
  }

  void judge(const std::string& origin, double asymmetry, const std::string& demand) const {
    if (asymmetry > refused_asymmetry) {
      report_.refuse(origin,
                     fmt::format("lacks the symmetry of the reflective boundary: it must be {} across {}; "
                                 "add the mirror image, or solve in the whole box",
                                 demand, planes_));
    } else if (asymmetry > warned_asymmetry) {
      report_.warn(
          origin, fmt::format("has the symmetry of the reflective boundary at {} only to {:.1e} of its range",
                              planes_, asymmetry));
    }
  }

  int axis_;
  const Survey& survey_;
  Report& report_;
  std::vector<Pair> pairs_;
  std::string planes_;
};

}  // namespace

void check_reflections(RunFile& run, const Survey& survey, Report& report) {
  for (int axis = 0; axis < 3; ++axis) {
    const Mirrors mirrors(run.domain, axis, survey, report);
    if (!mirrors.exist()) continue;
    for (ScalarInput& scalar : run.matter.scalars) mirrors.find_parity(scalar);
    for (const Quantity& quantity : quantities_of(run)) {
      if (quantity.role != Role::field && quantity.role != Role::momentum) mirrors.require_parity(quantity);
    }
    if (has_usable_potential(run.matter)) mirrors.require_even_potential(run.matter);
  }
}

}  // namespace cttk::input
