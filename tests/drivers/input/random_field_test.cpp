#include <complex>

#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string red_noise = field("{ mean = 2, rms = 0.5, spectrum = 'k^-3', max_mode = 4, seed = 1 }");

// Of the values at the centres of 16^3 cells.
double power_in(const std::vector<double>& values, const Int3& mode) {
  std::complex<double> sum;
  for (int n = 0; n < 4096; ++n) {
    sum += std::polar(1.0, 2 * pi * dot(mode, Int3{n % 16, n / 16 % 16, n / 256}) / 16) * values[n];
  }
  return std::norm(sum / 4096.0);
}

std::vector<double> at_cells(const RunFile& run) {
  return values_on(first_field(run), even_grid(16, 1. / 32, 1. / 16));
}

TEST(RandomField, HasExactlyItsMeanAndRmsAlsoBetweenMirrors) {
  for (const char* boundary : {"domain.boundary=periodic", "domain.boundary=reflective"}) {
    double sum = 0, squares = 0;
    for (const double value : at_cells(parse(periodic_box + red_noise, {boundary}))) {
      sum += value;
      squares += (value - 2) * (value - 2);
    }
    EXPECT_NEAR(sum / 4096, 2, 1e-13);
    EXPECT_NEAR(std::sqrt(squares / 4096), 0.5, 1e-13);
  }
}

TEST(RandomField, DependsOnTheSeedButNotOnTheCells) {
  const std::vector<double> values = at_cells(parse(periodic_box + red_noise));
  EXPECT_EQ(at_cells(parse(periodic_box + red_noise, {"domain.cells=[96, 10, 40]"})), values);
  EXPECT_NE(at_cells(parse(periodic_box + red_noise, {"matter.fields.phi.value.seed=2"})), values);
  EXPECT_NEAR(first_field(parse(periodic_box + red_noise)).at({3. / 32, 1. / 32, 5. / 32}), values[513],
              1e-14);
}

TEST(RandomField, ItsPowerFollowsTheSpectrumInEveryDirectionAndEndsAtMaxMode) {
  // Each of these has |k| = 3, but the last has 4.
  const std::vector<Int3> modes{{3, 0, 0}, {0, 0, 3}, {2, -2, 1}, {1, 2, 2}, {0, 4, 0}};
  std::vector<double> power(modes.size());
  for (int seed = 0; seed < 200; ++seed) {
    const std::vector<double> values =
        at_cells(parse(periodic_box + red_noise, {"matter.fields.phi.value.seed=" + std::to_string(seed)}));
    for (std::size_t m = 0; m < modes.size(); ++m) power[m] += power_in(values, modes[m]);
  }
  const double mean = (power[0] + power[1] + power[2] + power[3]) / 4;
  for (int m = 0; m < 4; ++m) EXPECT_NEAR(power[m] / mean, 1, 0.25);
  EXPECT_NEAR(power[4] / mean, 27. / 64, 0.1);
  EXPECT_LT(power_in(at_cells(parse(periodic_box + red_noise)), {4, 1, 0}), 1e-28);
}

TEST(RandomField, RefusesModesBeyondTheCellsAndNegativePower) {
  EXPECT_TRUE(refused(periodic_box + field("{ rms = 1, max_mode = 9, seed = 1 }"), {"Nyquist"}));
  EXPECT_TRUE(
      refused(periodic_box + field("{ rms = 1, max_mode = 2, seed = 1, spectrum = '7 - k' }"), {"negative"}));
}

}  // namespace
}  // namespace cttk::test
