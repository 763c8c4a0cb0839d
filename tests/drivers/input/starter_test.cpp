#include "drivers/input/starters/starters.hpp"

#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

struct Orbit {
  double mass_ratio, separation;
  Real3 chi1, chi2;
  double tangential, inward;
};

TEST(Starter, ABinaryHasTheMomentaOfNRPyPN) {
  // From NRPyPN at commit 845de65, whose second hole is the heavier.
  const std::vector<Orbit> orbits{{1, 12, {0, 0, 0}, {0, 0, 0}, 0.08509409272, 0.00053986022},
                                  {3, 9, {0, 0, 0}, {0, 0, 0}, 0.07797935021, 0.00083683563},
                                  {1.25, 10, {0, 0, 0.3}, {0, 0, -0.45}, 0.09525306682, 0.00099235561},
                                  {7, 8, {0, 0, -0.9}, {0, 0, 0.6}, 0.05460422794, 0.00096045709},
                                  {2, 8.5, {0.5, -0.4, 0.55}, {-0.3, 0.7, -0.4}, 0.09367992205, 0.0012437015},
                                  {1, 20, {0.6, 0.6, 0}, {0.1, -0.8, 0.3}, 0.06147477316, 0.00010177974}};
  for (const auto& [q, r, chi1, chi2, tangential, inward] : orbits) {
    const RunFile run = parse(starter("binary", {q, r, chi1, chi2}).run_file);
    const Puncture &heavy = run.punctures.at(0).hole, &light = run.punctures.at(1).hole;
    EXPECT_NEAR(heavy.momentum[1] / tangential, 1, 1e-9);
    EXPECT_NEAR(heavy.momentum[0] / inward, -1, 1e-6);
    EXPECT_EQ(heavy.momentum + light.momentum, Real3{});
    EXPECT_DOUBLE_EQ(heavy.position[0], r / (1 + q));
    EXPECT_DOUBLE_EQ(light.position[0], -r * q / (1 + q));
    EXPECT_EQ(run.punctures[0].target_mass, q / (1 + q));
    EXPECT_TRUE(run.punctures[0].at_horizon);
    EXPECT_DOUBLE_EQ(heavy.spin[2], chi1[2] * std::pow(q / (1 + q), 2));
    EXPECT_DOUBLE_EQ(light.spin[0], chi2[0] / std::pow(1 + q, 2));
  }
}

TEST(Starter, WhatHasNoOrbitIsRefused) {
  const Real3 against{0, 0, -0.9};
  EXPECT_TRUE(refuses([] { starter("binary", {0.5, {}, {}, {}}); }, {"--mass-ratio", "at least 1"}));
  EXPECT_TRUE(refuses([] { starter("binary", {1e9, {}, {}, {}}); }, {"levels"}));
  EXPECT_TRUE(refuses([] { starter("binary", {{}, NAN, {}, {}}); }, {"--separation"}));
  EXPECT_TRUE(refuses([] { starter("binary", {{}, 3, {}, {}}); }, {"plunge"}));
  EXPECT_TRUE(refuses([&] { starter("binary", {{}, 5.5, against, against}); }, {"plunge"}));
  EXPECT_TRUE(refuses([] { starter("binary", {{}, {}, {}, Real3{0.7, 0, 0.7}}); }, {"--chi2", "0.97"}));
  EXPECT_TRUE(refuses([] { starter("cloud", {{}, 10, {}, {}}); }, {"for the kind binary"}));
  EXPECT_TRUE(refuses([] { starter("cosmolgy", {}); }, {"did you mean 'cosmology'"}));
  EXPECT_TRUE(mentions(starter("binary", {{}, 7, {}, {}}).warnings.at(0), {"eccentric"}));
}

}  // namespace
}  // namespace cttk::test
