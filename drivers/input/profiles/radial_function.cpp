// Between two samples: the polynomial of degree 7 that matches the value and three derivatives at both, the
// derivatives being those of the polynomial through the nine nearest samples. A spline would be smoother
// still, but would carry the ringing at a star's surface into the vacuum outside.
#include "drivers/input/profiles/radial_function.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

constexpr std::size_t min_rows = 6;
constexpr std::size_t stencil = 9;
constexpr std::size_t bins = 4096;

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

using Cubic = std::array<double, 4>;

// (1 - t)^4 times this cubic agrees with the jet at t = 0, where r = start + t * width.
Cubic hermite_cubic(const Jet& jet, double width) {
  const double a = jet[0], b = jet[1] * width, c = jet[2] * width * width, d = jet[3] * width * width * width;
  return {a, 4 * a + b, 10 * a + 4 * b + c, 20 * a + 10 * b + 4 * c + d};
}

double hermite_half(const Cubic& cubic, double t) {
  const double square = (1 - t) * (1 - t);
  return square * square * (cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3])));
}

// The interpolant between two samples.
struct Span {
  double left, inverse_width;
  Cubic from_left{}, from_right{};

  Span(double left, const Jet& a, double right, const Jet& b)
      : left(left), inverse_width(1 / (right - left)) {
    if (a[0] == 0 && b[0] == 0) return;
    from_left = hermite_cubic(a, right - left);
    from_right = hermite_cubic(b, left - right);
  }

  double operator()(double r) const {
    const double t = (r - left) * inverse_width;
    return hermite_half(from_left, t) + hermite_half(from_right, 1 - t);
  }
};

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
    std::vector<Jet> jets;
    for (std::size_t n = 0; n < radii.size(); ++n) {
      const std::size_t first = std::min(n - std::min(n, stencil / 2), radii.size() - count);
      jets.push_back(jet_of(&radii[first], &values[first], count, radii[n]));
      jets.back()[0] = values[n];
    }
    // Inside the first radius: the samples' polynomial if that is a short way, and else an even parabola.
    if (radii[0] > 0) {
      const Jet centre = near_centre
                             ? jet_of(radii.data(), values.data(), count, 0)
                             : Jet{values[0] - jets[0][1] * radii[0] / 2, 0, jets[0][1] / (2 * radii[0]), 0};
      spans_.emplace_back(0, centre, radii[0], jets[0]);
    }
    for (std::size_t n = 1; n < radii.size(); ++n)
      spans_.emplace_back(radii[n - 1], jets[n - 1], radii[n], jets[n]);

    bins_per_length_ = std::min(static_cast<double>(bins) / radii.back(), std::numeric_limits<double>::max());
    for (std::size_t bin = 0, span = 0; bin <= bins + 1; ++bin) {
      while (span + 1 < spans_.size() && spans_[span + 1].left * bins_per_length_ < static_cast<double>(bin))
        ++span;
      first_span_.push_back(span);
    }
  }

  double operator()(double r) const {
    const std::vector<double>& radii = samples_.radii;
    if (!(r >= least_radius_ && r <= radii.back() * (1 + 1e-12))) return outside(r);
    const auto bin = static_cast<long>(std::min(r * bins_per_length_, double{bins}));
    const Span* first = &spans_[first_span_[bin]];
    const Span* after = std::upper_bound(first + 1, &spans_[first_span_[bin + 1]] + 1, r,
                                         [](double radius, const Span& span) { return radius < span.left; });
    const double value = after[-1](r);
    return never_negative_ && value < 0 ? 0 : value;  // a density must not ring below zero
  }

 private:
  [[gnu::noinline]] double outside(double r) const {
    if (std::isnan(r)) return r;
    if (r < least_radius_) {
      throw BadInput(fmt::format("{}:{}: the table starts at radius {:g}, but is needed at {:g}",
                                 samples_.file, samples_.lines.front(), least_radius_, r));
    }
    if (samples_.beyond) return *samples_.beyond;
    throw BadInput(
        fmt::format("{}:{}: the table is too short: it ends at radius {:g}, but is needed at {:g}; "
                    "extend it, or give the value outside as `beyond`",
                    samples_.file, samples_.lines.back(), samples_.radii.back(), r));
  }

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

  RadialSamples samples_;
  std::vector<Span> spans_;
  std::vector<std::size_t> first_span_;  // of each of many equal bins, so that most searches are empty
  double bins_per_length_ = 0;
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
