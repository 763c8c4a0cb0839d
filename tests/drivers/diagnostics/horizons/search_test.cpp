#include <gtest/gtest.h>

#include "tests/drivers/diagnostics/horizons/exact_slices.hpp"

namespace cttk::horizons::testing {
namespace {

using Numbers = std::vector<int>;

Domain cube(double half_side, Face face = Face::asymptotic) {
  return {{-half_side, -half_side, -half_side},
          {half_side, half_side, half_side},
          {8, 8, 8},
          {{{face, face}, {face, face}, {face, face}}}};
}

std::vector<Horizon> found(const Field& field, const std::vector<Body>& bodies,
                           const Domain& domain = cube(50)) {
  const Findings findings = find_horizons(slice_of(field), domain, bodies);
  EXPECT_EQ(findings.warnings, std::vector<std::string>());
  return findings.horizons;
}

std::vector<Body> pair_of_holes(double d, double second_mass = 1) {
  const Real3 axis{0.6, 0.48, 0.64};
  return {{(d / 2) * axis, 1, 0}, {(-d / 2) * axis, second_mass, 1}};
}

std::vector<Horizon> around(const std::vector<Body>& holes) { return found(brill_lindquist(holes), holes); }

const std::vector<Body> one_hole{{{0, 0, 0}, 1, 0}};

void expect_kerr(const std::vector<Horizon>& horizons, double a, double tolerance) {
  ASSERT_EQ(horizons.size(), 1U);
  EXPECT_NEAR(horizons[0].area / (8 * pi * (1 + std::sqrt(1 - a * a))), 1, tolerance);
  EXPECT_NEAR(horizons[0].mass(), 1, tolerance);
  EXPECT_NEAR(horizons[0].chi(), a, tolerance);
  EXPECT_LT(horizons[0].expansion, 1e-5);
}

Real3 distorted(const Real3& x) {
  return {1.4 * x[0] + 0.3 * x[1] + 0.1 * std::sin(2 * x[2]),
          0.8 * x[1] + 0.15 * x[0] * x[2] / (1 + dot(x, x)),
          x[2] - 0.2 * x[0] + 0.1 * (1 - std::cos(2 * x[1]))};
}

TEST(Horizons, AHoleAtRestHasASphereOfHalfItsMassAtAnyScale) {
  for (const double m : {1e-6, 1.0, 1e6}) {
    const std::vector<Body> hole{{{m, -2 * m, 0.3 * m}, m, 0}};
    const auto horizons = found(brill_lindquist(hole), hole, cube(50 * m));
    ASSERT_EQ(horizons.size(), 1U);
    EXPECT_NEAR(horizons[0].area / (16 * pi * m * m), 1, 1e-10);
    EXPECT_NEAR(horizons[0].surface.mean_radius() / m, 0.5, 1e-7);
    EXPECT_LT(length(horizons[0].center - hole[0].position), 1e-9 * m);
    EXPECT_EQ(horizons[0].chi(), 0);
    EXPECT_EQ(horizons[0].punctures, Numbers{0});
  }
}

TEST(Horizons, AKerrHoleHasItsMassAndSpinAboutATiltedAxis) {
  const Matrix rotation{{{0.8, 0, -0.6}, {-0.36, 0.8, -0.48}, {0.48, 0.6, 0.64}}};
  for (const double a : {0.3, 0.9, 0.99}) {
    const auto horizons =
        found(in_coordinates(quasi_isotropic_kerr(a), [&](const Real3& x) { return times(rotation, x); }),
              one_hole);
    expect_kerr(horizons, a, 1e-7);
    EXPECT_LT(length(horizons.at(0).spin - a * rotation[2]), 1e-7);
  }
}

TEST(Horizons, AKerrSchildHoleIsFoundFromAPointOffItsCentre) {
  const auto horizons = found(kerr_schild(0.9), {{{0.2, -0.1, 0.3}, 1}});
  expect_kerr(horizons, 0.9, 1e-6);
  EXPECT_LT(length(horizons.at(0).spin - Real3{0, 0, 0.9}), 1e-6);
  // An ellipsoid, whose polar radius is r_+.
  const Surface& surface = horizons.at(0).surface;
  const Real3 x = surface.point_towards({0.6, 0, 0.8});
  const double r = 1 + std::sqrt(1 - 0.81);
  EXPECT_NEAR((x[0] * x[0] + x[1] * x[1]) / (r * r + 0.81) + x[2] * x[2] / (r * r), 1, 1e-6);
}

TEST(Horizons, MassAndSpinDoNotDependOnTheCoordinates) {
  expect_kerr(found(in_coordinates(brill_lindquist(one_hole), distorted), one_hole), 0, 1e-7);
  expect_kerr(found(in_coordinates(quasi_isotropic_kerr(0.99), distorted), one_hole), 0.99, 1e-6);
}

// 200.35819 and 1.53239 are from a solution of the axisymmetric problem.
TEST(Horizons, TwoHolesAtRestHaveTheKnownCommonHorizon) {
  const auto horizons = around(pair_of_holes(1));
  ASSERT_EQ(horizons.size(), 3U);
  EXPECT_EQ(horizons[0].punctures, Numbers{0});
  EXPECT_EQ(horizons[1].punctures, Numbers{1});
  EXPECT_EQ(horizons[2].punctures, (Numbers{0, 1}));
  EXPECT_NEAR(horizons[2].area, 200.35819, 1e-5);
}

TEST(Horizons, TheCommonHorizonAppearsAtTheKnownDistance) {
  for (const double d : {0.1, 1.52, 1.532}) EXPECT_EQ(around(pair_of_holes(d)).size(), 3U) << d;
  for (const double d : {1.533, 1.55, 2.0, 10.0}) EXPECT_EQ(around(pair_of_holes(d)).size(), 2U) << d;
}

TEST(Horizons, ATinyHoleHasTheMassOfItsOwnAsymptoticEnd) {
  for (const double m : {1e-2, 1e-4}) {
    const auto horizons = around(pair_of_holes(2, m));
    ASSERT_EQ(horizons.size(), 2U);
    EXPECT_NEAR(horizons[0].mass(), 1 + m / 4, 1e-6);
    EXPECT_NEAR(horizons[1].mass() / m, 1 + 1.0 / 4, 1e-6);
  }
}

TEST(Horizons, OnlyTheOutermostCommonHorizonIsKept) {
  const std::vector<Body> holes{
      {{-0.1, 0, 0}, 1, 0}, {{0.1, 0, 0}, 1, 1}, {{0, 1.2, 0}, 1, 2}, {{9, 0, 0}, 1, 3}};
  const auto horizons = around(holes);
  ASSERT_EQ(horizons.size(), 5U);
  EXPECT_EQ(horizons[4].punctures, (Numbers{0, 1, 2}));
}

TEST(Horizons, AMirrorImageIsACompanionButIsNotListed) {
  Domain half = cube(50);
  half.lower[2] = 0;
  half.faces[2][0] = Face::reflective;
  const Body hole{{1, 2, 0.5}, 1, 0};
  const auto horizons = found(brill_lindquist({hole, {{1, 2, -0.5}, 1}}), {hole}, half);
  ASSERT_EQ(horizons.size(), 2U);
  EXPECT_EQ(horizons[1].punctures, (Numbers{0, 0}));
  EXPECT_NEAR(horizons[1].area, 200.35819, 1e-5);
}

TEST(Horizons, AHorizonAcrossPeriodicFacesIsListedOnce) {
  const Field pair = brill_lindquist({{{0.5, 0, 0}, 1}, {{-0.5, 0, 0}, 1}});
  const Field repeated = [&](const Real3& x) {
    return pair({std::remainder(x[0] - 10, 20), std::remainder(x[1] - 10, 20), std::remainder(x[2], 20)});
  };
  const auto horizons =
      found(repeated, {{{9.5, -10, 0}, 1, 0}, {{-9.5, -10, 0}, 1, 1}}, cube(10, Face::periodic));
  ASSERT_EQ(horizons.size(), 3U);
  EXPECT_EQ(horizons[2].punctures, (Numbers{0, 1}));
  EXPECT_NEAR(horizons[2].area, 200.35819, 1e-5);
}

// McVittie's slice, where 1 - 2 M / R = (K R / 3)^2 has the hole's root and the universe's.
TEST(Horizons, ACosmologicalHorizonIsNotAHoles) {
  for (const double K : {-0.3, 0.3}) {
    const auto horizons =
        found([K](const Real3& x) { return conformally_flat(1 + 0.5 / length(x), K); }, one_hole);
    ASSERT_EQ(horizons.size(), 1U);
    const double R = 2 * horizons[0].irreducible_mass();
    EXPECT_NEAR(1 - 2 / R, K * K * R * R / 9, 1e-8);
    EXPECT_LT(R, 3);
    EXPECT_TRUE(found([K](const Real3&) { return conformally_flat(1, K); }, {{{0, 0, 0}, 1}}).empty());
  }
}

// A ball of even density in vacuum, of mass 1 and coordinate radius b.
Field ball(double b) {
  return [b](const Real3& x) {
    const double r = length(x);
    return conformally_flat(r > b ? 1 + 0.5 / r
                                  : std::pow(1 + 0.5 / b, 1.5) / std::sqrt(1 + 0.5 * r * r / (b * b * b)));
  };
}

TEST(Horizons, MatterHasAHorizonOnlyIfItLiesWithinIt) {
  const std::vector<Body> peak{{{0.02, 0.03, -0.01}, 0.1}};
  const auto horizons = found(ball(0.4), peak);
  expect_kerr(horizons, 0, 1e-8);
  EXPECT_EQ(horizons.at(0).punctures, Numbers{});
  EXPECT_TRUE(found(ball(0.55), peak).empty());
}

TEST(Horizons, AHoleInACollapsedCloudHasTwoHorizons) {
  const Field field = [](const Real3& x) {
    return conformally_flat(1 + 0.5 / length(x) +
                            50 / std::pow(std::pow(length(x), 8) + std::pow(10, 8), 0.125));
  };
  const auto horizons = found(field, one_hole, cube(500));
  ASSERT_EQ(horizons.size(), 2U);
  EXPECT_NEAR(horizons[0].mass(), 6, 1e-6);
  EXPECT_NEAR(horizons[1].mass(), 101, 1e-3);
}

TEST(Horizons, AHorizonThatLeavesTheBoxGivesAWarningAndNoSurface) {
  const Findings findings = find_horizons(slice_of(brill_lindquist(one_hole)), cube(0.4), one_hole);
  EXPECT_TRUE(findings.horizons.empty());
  ASSERT_EQ(findings.warnings.size(), 2U);
  EXPECT_NE(findings.warnings[1].find("edge of the box"), std::string::npos);
}

TEST(Horizons, ARoughSliceGivesAWarningAndNoSurface) {
  const Field rough = [](const Real3& x) {
    return conformally_flat(1 + 0.5 / length(x) +
                            0.003 * std::sin(300 * x[0]) * std::sin(310 * x[1] + 290 * x[2]));
  };
  const Findings findings = find_horizons(slice_of(rough), cube(50), one_hole);
  EXPECT_TRUE(findings.horizons.empty());
  EXPECT_FALSE(findings.warnings.empty());
}

}  // namespace
}  // namespace cttk::horizons::testing
