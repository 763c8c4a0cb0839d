#include <fmt/format.h>

#include <algorithm>

#include "drivers/free_data/stars/equilibrium/boson_stars.hpp"
#include "drivers/free_data/stars/equilibrium/fluid_stars.hpp"
#include "drivers/free_data/stars/equilibrium/tabulated_fluid.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

PotentialFunction each(const std::function<double(double)>& V) {
  return [V](std::vector<double> s) {
    std::transform(s.begin(), s.end(), s.begin(), V);
    return s;
  };
}

const PotentialFunction mini = each([](double s) { return s / 2; });
const PotentialFunction repulsive = each([](double s) { return s / 2 + 100 * s * s; });

PotentialFunction solitonic(double sigma) {
  return each([=](double s) { return s / 2 * std::pow(1 - 2 * s / (sigma * sigma), 2); });
}

PotentialFunction axionic(double f) {
  return each([=](double s) { return f * f * (1 - std::cos(std::sqrt(s) / f)); });
}

StarProperties boson(const PotentialFunction& V, const WantedStar& wanted, double G = 1) {
  return boson_stars(V, G, wanted).choose().star.properties;
}

ChosenStar polytrope(const WantedStar& wanted) {
  return fluid_stars(EquationOfState::polytrope(100, 2), 1, wanted).choose();
}

FluidTable polytrope_table(int rows) {
  FluidTable table{"eos.dat", {}, {}, {}, {}};
  for (int n = 0; n < rows; ++n) {
    const double density = 1e-9 * std::pow(1e7, n / (rows - 1.0));
    table.lines.push_back(n + 1);
    table.rest_density.push_back(density);
    table.pressure.push_back(100 * density * density);
    table.energy_density.push_back(density + 100 * density * density);
  }
  return table;
}

// The figures in these two tests come from a separate integration of the stars' equations.
TEST(BosonStar, MiniStarsHaveTheKnownFrequencyMassAndCharge) {
  for (const auto& [amplitude, frequency, mass, charge] :
       {std::array{0.0124, 0.970734, 0.395020, 0.398712}, std::array{0.0765, 0.852997, 0.633001, 0.653003}}) {
    const StarProperties star = boson(mini, {amplitude, 0});
    EXPECT_NEAR(star.frequency, frequency, 1e-6);
    EXPECT_NEAR(star.mass, mass, 1e-6);
    EXPECT_NEAR(star.charge, charge, 1e-6);
  }
}

TEST(TovStar, TheStandardPolytropeHasItsKnownMassesAndRadii) {
  const IsolatedStar star = polytrope({1.28e-3, 0}).star;
  EXPECT_NEAR(star.properties.mass, 1.400160, 1e-6);
  EXPECT_NEAR(star.properties.charge, 1.506176, 1e-6);
  EXPECT_NEAR(star.properties.radius, 9.585624, 1e-6);
  EXPECT_NEAR(star.properties.isotropic_radius, 8.125144, 1e-6);
  EXPECT_NEAR(star.table(0).value.psi, 1.193913, 1e-6);
}

// Against plain shooting with SciPy's DOP853, at a tolerance of 1e-12.
TEST(BosonStar, SelfInteractingSolitonicAndAxionicStarsAgreeWithAnotherIntegration) {
  for (const auto& [V, amplitude, frequency, mass, charge] :
       {std::tuple{repulsive, 0.03, 0.87717541, 1.25236757, 1.31309583},
        {solitonic(0.2), 0.17, 0.43916114, 0.71305554, 1.04697828},
        {axionic(0.1), 0.03, 0.93488969, 0.51923180, 0.52892911}}) {
    const StarProperties star = boson(V, {amplitude, 0});
    EXPECT_NEAR(star.frequency, frequency, 1e-7);
    EXPECT_NEAR(star.mass, mass, 1e-7);
    EXPECT_NEAR(star.charge, charge, 1e-7);
  }
}

TEST(BosonStar, OfSeveralWithOneAmplitudeTheHeaviestStableOneIsTaken) {
  const ChosenStar chosen = boson_stars(solitonic(0.1), 1, {0.075, 0}).choose();
  EXPECT_GT(chosen.star.properties.mass, 3);
  EXPECT_TRUE(mentions(chosen.warnings.at(0), {"several stars", "(stable)"}));
}

// dM = omega dQ holds only between true equilibria, and the solver does not use it.
TEST(BosonStar, NeighboursObeyTheFirstLawBehindAThinWallToo) {
  for (const auto& [V, mass] : {std::pair{repulsive, 0.9}, {solitonic(0.05), 3.0}}) {
    const StarProperties a = boson(V, {0, mass}), b = boson(V, {0, 1.001 * mass});
    EXPECT_NEAR(a.mass, mass, 1e-7);
    EXPECT_NEAR((b.mass - a.mass) / (b.charge - a.charge) / ((a.frequency + b.frequency) / 2), 1, 1e-6)
        << mass;
  }
}

TEST(BosonStar, ScalesWithTheFieldsMassAndNewtonsConstant) {
  const double G = 1 / (8 * pi), m = 0.03;
  const StarProperties star =
      boson(each([&](double s) { return m * m * s / 2; }), {0.0124 / std::sqrt(G), 0}, G);
  EXPECT_NEAR(star.frequency / m, 0.970734, 1e-6);
  EXPECT_NEAR(star.mass * m, 0.395020, 1e-6);
  EXPECT_NEAR(star.charge * m * m * G, 0.398712, 1e-6);
}

TEST(Star, AMassPicksTheStableBranch) {
  EXPECT_NEAR(boson(mini, {0, 0.395020}).central, 0.0124, 1e-7);
  EXPECT_NEAR(polytrope({0, 1.400160}).star.properties.central, 1.28e-3, 1e-8);
}

TEST(Star, AMassAboveTheHeaviestIsRefusedWithThatMass) {
  EXPECT_TRUE(refuses([] { boson(mini, {0, 0.64}); }, {"heaviest", "0.63300"}));
  EXPECT_TRUE(refuses([] { polytrope({0, 1.7}); }, {"heaviest", "1.637"}));
}

TEST(Star, OnlyTheUnstableBranchGetsAWarning) {
  EXPECT_TRUE(boson_stars(mini, 1, {0.0765, 0}).choose().warnings.empty());
  EXPECT_TRUE(mentions(boson_stars(mini, 1, {0.077, 0}).choose().warnings.at(0), {"unstable"}));
  EXPECT_TRUE(polytrope({3.1e-3, 0}).warnings.empty());
  EXPECT_TRUE(mentions(polytrope({8e-3, 0}).warnings.at(0), {"unstable"}));
}

TEST(BosonStar, APotentialWithoutAMassTermHasNoBoundState) {
  for (const auto& V : {each([](double s) { return s * s; }), each([](double s) { return -s; }),
                        each([](double) { return 0.0; })}) {
    EXPECT_TRUE(refuses([&] { boson(V, {0.01, 0}); }, {"no bound state"}));
  }
  EXPECT_TRUE(refuses([] { boson(each([](double s) { return 1e-3 + s; }), {0.01, 0}); }, {"must be 0"}));
}

// Lane and Emden's solution for gamma = 2.
TEST(TovStar, ALightStarIsNewtons) {
  const StarProperties star = polytrope({1e-10, 0}).star.properties;
  const double radius = std::sqrt(100 * pi / 2);
  EXPECT_NEAR(star.radius / radius, 1, 1e-6);
  EXPECT_NEAR(star.mass / (4 / pi * 1e-10 * std::pow(radius, 3)), 1, 1e-6);
}

TEST(TovStar, ATableOfAPolytropeGivesThatPolytropesStar) {
  FluidTable without_energy = polytrope_table(30), without_rest_mass = polytrope_table(200);
  without_energy.energy_density.clear();
  without_rest_mass.rest_density.clear();
  for (const FluidTable& table : {polytrope_table(30), without_energy, without_rest_mass}) {
    const StarProperties star =
        fluid_stars(tabulated_fluid(table).fluid, 1, {1.28e-3, 0}).choose().star.properties;
    EXPECT_NEAR(star.mass, 1.400160, 2e-5);
    EXPECT_NEAR(star.charge, 1.506176, 2e-5);
  }
}

TEST(TovStar, ATableThatIsNotMonotonicIsRefusedWithItsLine) {
  FluidTable table = polytrope_table(30);
  table.pressure[11] = table.pressure[9];
  EXPECT_TRUE(refuses([&] { tabulated_fluid(table); }, {"eos.dat:12", "not monotonic"}));
}

}  // namespace
}  // namespace cttk::test
