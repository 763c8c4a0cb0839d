// The field is a sum of products of one wave per axis. With waves of unit mean square, independent Gaussian
// amplitudes of variance P(k) make it homogeneous, and their squares add up to its variance.
#include "drivers/input/profiles/random_field.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/input/profiles/separable_sum.hpp"

namespace cttk {
namespace {

// Wave 0 is constant; waves 2n - 1 and 2n are the cosine and sine of mode n. A mirror leaves out the sines.
struct Waves {
  double origin;
  double fundamental;
  int max_mode;
  bool mirrored;

  int count() const { return 1 + (mirrored ? max_mode : 2 * max_mode); }
  int label(int index) const { return mirrored && index > 0 ? 2 * index - 1 : index; }
  int mode(int index) const { return (label(index) + 1) / 2; }

  double value(int index, double x) const {
    if (index == 0) return 1;
    const double phase = mode(index) * fundamental * (x - origin);
    return std::sqrt(2.0) * (label(index) % 2 == 1 ? std::cos(phase) : std::sin(phase));
  }
};

Waves waves_along(const Domain& domain, int axis, int max_mode) {
  const bool lower = domain.faces[axis][0] == Face::reflective;
  const bool mirrored = lower || domain.faces[axis][1] == Face::reflective;
  const int nyquist = mirrored ? domain.cells[axis] : domain.cells[axis] / 2;
  if (max_mode > nyquist) {
    throw BadInput(fmt::format("max_mode = {} is above the Nyquist limit of {} for the {} cells along {}",
                               max_mode, nyquist, domain.cells[axis], "xyz"[axis]));
  }
  return {domain.face_position(axis, mirrored && !lower ? 1 : 0),
          (mirrored ? 1 : 2) * pi / domain.length(axis), max_mode, mirrored};
}

// The SplitMix64 generator's output function. The standard distributions differ between libraries.
std::uint64_t scramble(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

// Box and Muller's transform.
double gaussian(std::uint64_t seed, const Int3& labels) {
  std::uint64_t bits = scramble(seed);
  for (int axis = 0; axis < 3; ++axis) bits = scramble(bits ^ static_cast<std::uint64_t>(labels[axis]));
  const auto uniform = [](std::uint64_t word) { return static_cast<double>((word >> 11U) + 1) * 0x1p-53; };
  return std::sqrt(-2 * std::log(uniform(bits))) * std::cos(2 * pi * uniform(scramble(bits)));
}

class RandomField final : public Profile {
 public:
  RandomField(const RandomFieldSpec& spec, const Domain& domain) {
    for (int axis = 0; axis < 3; ++axis) waves_[axis] = waves_along(domain, axis, spec.max_mode[axis]);
    for (int c = 0; c < waves_[2].count(); ++c) {
      for (int b = 0; b < waves_[1].count(); ++b) {
        for (int a = 0; a < waves_[0].count(); ++a) amplitudes_.push_back(draw(spec, {a, b, c}));
      }
    }
    double variance = 0;
    for (const double amplitude : amplitudes_) variance += amplitude * amplitude;
    if (variance == 0 || !std::isfinite(variance)) {
      throw BadInput(fmt::format("the spectrum's total power up to max_mode is {}", variance));
    }
    for (double& amplitude : amplitudes_) amplitude *= spec.rms / std::sqrt(variance);
    amplitudes_[0] = spec.mean;
  }

  void fill(const PointGrid& points, double* values) const override {
    std::array<AxisWeights, 3> weights;
    for (int axis = 0; axis < 3; ++axis) {
      weights[axis].sources = weights[axis].width = waves_[axis].count();
      for (const double x : points.axes[axis]) {
        for (int index = 0; index < waves_[axis].count(); ++index) {
          weights[axis].index.push_back(index);
          weights[axis].weight.push_back(waves_[axis].value(index, x));
        }
      }
    }
    separable_sum(amplitudes_.data(), weights, values);
  }

  bool follows_the_box() const override { return true; }

 private:
  double draw(const RandomFieldSpec& spec, const Int3& index) const {
    Real3 wave_vector{}, share_of_limit{};
    Int3 labels{};
    for (int axis = 0; axis < 3; ++axis) {
      const double mode = waves_[axis].mode(index[axis]);
      wave_vector[axis] = mode * waves_[axis].fundamental;
      share_of_limit[axis] = mode == 0 ? 0 : mode / spec.max_mode[axis];
      labels[axis] = waves_[axis].label(index[axis]);
    }
    if (index == Int3{} || dot(share_of_limit, share_of_limit) > 1 + 1e-12) return 0;
    const double k = std::sqrt(dot(wave_vector, wave_vector));
    double power = 0;
    spec.spectrum.evaluate({&k}, 1, &power);
    if (power < 0 || !std::isfinite(power)) {
      throw BadInput(
          fmt::format("the spectrum is {:g} at k = {:g}; a power is finite and not negative", power, k));
    }
    return std::sqrt(power) * gaussian(spec.seed, labels);
  }

  std::array<Waves, 3> waves_{};
  std::vector<double> amplitudes_;
};

}  // namespace

std::shared_ptr<const Profile> random_field(const RandomFieldSpec& spec, const Domain& domain) {
  return std::make_shared<RandomField>(spec, domain);
}

}  // namespace cttk
