// Between two samples: the polynomial of degree 7 that matches the value and three derivatives at both, the
// derivatives being those of the polynomial through the nine nearest samples. A spline would be smoother
// still, but would carry the ringing at a star's surface into the vacuum outside.
#include "drivers/input/profiles/radial_function.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

constexpr std::size_t min_rows = 6;
constexpr std::size_t stencil = 9;

using Jet = std::array<double, 4>;  // Taylor coefficients: f, f', f'' / 2, f''' / 6

// The jet at `at` of the polynomial through the samples, by Newton's divided differences.
Jet jet_of(const double* radii, const double* values, std::size_t count, double at) {
  std::array<double, stencil> differences{};
  std::copy_n(values, count, differences.begin());
  for (std::size_t order = 1; order < count; ++order) {
    for (std::size_t n = count - 1; n >= order; --n) {
      differences[n] = (differences[n] - differences[n - 1]) / (radii[n] - radii[n - order]);
    }
  }
  Jet jet{};
  for (std::size_t n = count; n-- > 0;) {
    for (std::size_t k = 3; k > 0; --k) jet[k] = jet[k] * (at - radii[n]) + jet[k - 1];
    jet[0] = jet[0] * (at - radii[n]) + differences[n];
  }
  return jet;
}

// (1 - t)^4 times the cubic that makes the product agree with the jet at t = 0, where r = start + t * width.
double hermite_half(const Jet& jet, double width, double t) {
  const double a = jet[0], b = jet[1] * width, c = jet[2] * width * width, d = jet[3] * width * width * width;
  const double square = (1 - t) * (1 - t);
  return square * square *
         (a + t * (4 * a + b + t * (10 * a + 4 * b + c + t * (20 * a + 10 * b + 4 * c + d))));
}

// Whether the samples next to the centre are better predicted as a polynomial in r^2 than as one in r.
bool looks_even(const std::vector<double>& radii, const std::vector<double>& values) {
  const std::size_t count = std::min(radii.size() - 1, stencil - 1);
  std::array<double, stencil> squares{};
  for (std::size_t n = 0; n <= count; ++n) squares[n] = radii[n] * radii[n];
  const double as_even = jet_of(&squares[1], &values[1], 5, squares[0])[0];
  const double as_any = jet_of(&radii[1], &values[1], count, radii[0])[0];
  return std::abs(as_even - values[0]) <= std::abs(as_any - values[0]) + 1e-13 * std::abs(values[0]);
}

void check(const RadialSamples& samples) {
  const std::vector<double>& radii = samples.radii;
  for (std::size_t n = 0; n < radii.size(); ++n) {
    if (radii[n] < 0) {
      throw BadInput(
          fmt::format("{}:{}: the radius {} is negative", samples.file, samples.lines[n], radii[n]));
    }
    if (n == 0 || radii[n] > radii[n - 1]) continue;
    throw BadInput(fmt::format("{}:{}: the table is not sorted: the radius must increase, but {} follows {}",
                               samples.file, samples.lines[n], radii[n], radii[n - 1]));
  }
  if (radii.size() >= min_rows) return;
  throw BadInput(fmt::format("{}:{}: the table is too short: it ends after {} rows, and needs at least {}",
                             samples.file, radii.empty() ? 1 : samples.lines.back(), radii.size(), min_rows));
}

class RadialFunction {
 public:
  explicit RadialFunction(RadialSamples samples) : samples_(std::move(samples)) {
    check(samples_);
    std::vector<double>& radii = samples_.radii;
    std::vector<double>& values = samples_.values;
    never_negative_ = *std::min_element(values.begin(), values.end()) >= 0;
    // Integrators start a step or two from the centre, or at a radius that is tiny against the whole.
    const bool near_centre = radii[0] <= 2.5 * (radii[1] - radii[0]);
    least_radius_ = near_centre || radii[0] <= 1e-3 * radii.back() ? 0 : radii[0];
    if (near_centre && looks_even(radii, values)) mirror();

    const std::size_t count = std::min(stencil, radii.size());
    for (std::size_t n = 0; n < radii.size(); ++n) {
      const std::size_t first = std::min(n - std::min(n, stencil / 2), radii.size() - count);
      jets_.push_back(jet_of(&radii[first], &values[first], count, radii[n]));
      jets_.back()[0] = values[n];
    }
    // Inside the first radius: the samples' polynomial if that is a short way, and else an even parabola.
    centre_ = near_centre ? jet_of(radii.data(), values.data(), count, 0)
                          : Jet{values[0] - jets_[0][1] * radii[0] / 2, 0, jets_[0][1] / (2 * radii[0]), 0};
  }

  double operator()(double r) const {
    const std::vector<double>& radii = samples_.radii;
    if (std::isnan(r)) return r;
    if (r > radii.back() * (1 + 1e-12)) {
      if (samples_.beyond) return *samples_.beyond;
      throw BadInput(
          fmt::format("{}:{}: the table is too short: it ends at radius {:g}, but is needed at {:g}; "
                      "extend it, or give the value outside as `beyond`",
                      samples_.file, samples_.lines.back(), radii.back(), r));
    }
    if (r < least_radius_) {
      throw BadInput(fmt::format("{}:{}: the table starts at radius {:g}, but is needed at {:g}",
                                 samples_.file, samples_.lines.front(), least_radius_, r));
    }
    if (r < radii[0]) return between(0, centre_, radii[0], jets_[0], r);
    const auto n = std::upper_bound(radii.begin() + 1, radii.end() - 1, r) - radii.begin();
    return between(radii[n - 1], jets_[n - 1], radii[n], jets_[n], r);
  }

 private:
  // Samples at negative radii make the interpolant even, and so smooth through the centre.
  void mirror() {
    std::vector<double>& radii = samples_.radii;
    std::vector<double>& values = samples_.values;
    if (radii[0] < 0.01 * radii[1] && radii[0] > 0) {
      // A sample next to its own image would amplify rounding, so it moves to the centre along a parabola.
      const double share = radii[0] * radii[0] / (radii[1] * radii[1] - radii[0] * radii[0]);
      values[0] -= share * (values[1] - values[0]);
      radii[0] = 0;
    }
    for (std::size_t added = 0, n = radii[0] == 0 ? 1 : 0; added < 5; ++added, n += 2) {
      radii.insert(radii.begin(), -radii[n]);
      values.insert(values.begin(), double{values[n]});
    }
  }

  double between(double left, const Jet& a, double right, const Jet& b, double r) const {
    if (a[0] == 0 && b[0] == 0) return 0;
    const double width = right - left, t = (r - left) / width;
    const double value = hermite_half(a, width, t) + hermite_half(b, -width, 1 - t);
    return never_negative_ && value < 0 ? 0 : value;  // a density must not ring below zero
  }

  RadialSamples samples_;
  std::vector<Jet> jets_;
  Jet centre_{};
  double least_radius_ = 0;
  bool never_negative_ = false;
};

}  // namespace

std::function<double(double)> radial_function(RadialSamples samples) {
  return [function = std::make_shared<const RadialFunction>(std::move(samples))](double r) {
    return (*function)(r);
  };
}

}  // namespace cttk
