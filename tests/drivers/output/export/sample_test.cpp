#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/export/sample_csv.hpp"
#include "drivers/output/export/sampler.hpp"
#include "drivers/output/export/uniform.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"

namespace cttk::test {
namespace {

using testing::IsSubstring;

// A hole at the origin, moving along x and spinning about z, above a mirror at z = 0.
class HoleInMatter : public testing::Test {
 protected:
  HoleInMatter() {
    made.header.punctures = {{{0, 0, 0}, 2, {0.3, 0, 0}, {0, 0, 0.5}}};
    made.header.lapse = "psi^-n";
    made.header.parameters = {{"n", 2}};
    made.header.scalars = {"a,b"};
    made.add("u", [](const Real3& x) { return 0.01 * x[0]; });
    made.add("K", [](const Real3& x) { return -0.3 + 0.01 * x[2] * x[2]; });
    made.add("Axz", [](const Real3& x) { return 0.1 * x[2]; }, {1, 1, -1});
    made.add("Sz", [](const Real3& x) { return x[1] * x[2]; }, {1, 1, -1});
    made.add("Pi_a,b", [](const Real3& x) { return x[0] + 10 * x[1]; });
    made.write(path);
  }

  std::map<std::string, double> at(const Real3& x) const {
    const Sampler sampler(path);
    const std::vector<double> row = sampler.evaluate_columns({x});
    std::map<std::string, double> named;
    for (std::size_t c = 0; c < row.size(); ++c) named[sampler.columns()[c]] = row[c];
    return named;
  }

  std::vector<double> exported(const std::string& name) const {
    return hdf5::Dataset::open(hdf5::open_file(output), name).read<double>();
  }

  ScratchFolder folder;
  std::filesystem::path path = folder / "solution.h5";
  std::filesystem::path output = folder / "new/folder/uniform.h5";
  Synthetic made{{-4, -4, 0}, {4, 4, 4}, {8, 8, 4}, "aaaara"};
};

// On the axes, Bowen and York's formula gives Abar_xx = 3P/x^2, Abar_xy = 3S/x^3, and Abar_xz = 3P/(2z|z|).
TEST_F(HoleInMatter, SamplesAreTheAdmVariablesWithThePunctureInClosedForm) {
  const double x = 0.01;
  const double psi = 1 + 0.01 * x + 1 / x;
  auto row = at({x, 0, 0});
  EXPECT_NEAR(row["psi"] / psi, 1, 1e-14);
  EXPECT_NEAR(row["gyy"] / std::pow(psi, 4), 1, 1e-14);
  EXPECT_EQ(row["gxy"], 0);
  EXPECT_NEAR(row["kxy"] / (1.5 / std::pow(x, 3) / (psi * psi)), 1, 1e-14);
  EXPECT_NEAR(row["kxx"] / (0.9 / (x * x) / (psi * psi) - 0.1 * std::pow(psi, 4)), 1, 1e-14);
  EXPECT_NEAR(row["lapse"] * psi * psi, 1, 1e-14);
  EXPECT_NEAR(row["Pi_a,b"], x, 1e-14);
}

TEST_F(HoleInMatter, BelowTheMirrorOddComponentsChangeSign) {
  EXPECT_NEAR(at({0, 0, -2})["kxz"], (-0.45 / 4 - 0.2) / (1.5 * 1.5), 1e-14);
  EXPECT_NEAR(at({1, 3, -2})["Sz"], -6, 1e-13);
}

TEST_F(HoleInMatter, EverythingIsFiniteOnThePuncture) {
  for (const auto& [name, value] : at({0, 0, 0})) EXPECT_TRUE(std::isfinite(value)) << name;
}

TEST_F(HoleInMatter, TheCsvHasTheFixedColumnsAndSeventeenDigits) {
  std::ostringstream out;
  write_samples(path, {{0.1, 0, 1}, {1, 1, 1}}, out);
  const std::string text = out.str();
  const std::string start =
      "x,y,z,psi,K,gxx,gxy,gxz,gyy,gyz,gzz,kxx,kxy,kxz,kyy,kyz,kzz,rho,Sx,Sy,Sz,lapse,\"a,b\",\"Pi_a,b\"\n"
      "0.10000000000000001,0,1,1.996037190209989";
  EXPECT_EQ(text.substr(0, start.size()), start);
  EXPECT_EQ(std::count(text.begin(), text.end(), ','), 3 * 23 + 2);
}

TEST_F(HoleInMatter, APointOutsideIsNamedBeforeAnythingIsPrinted) {
  std::ostringstream out;
  const auto message = message_of<BadInput>([&] { write_samples(path, {{0, 0, 1}, {0, 5, 1}}, out); });
  EXPECT_PRED_FORMAT2(IsSubstring, "point 2 of the list", message);
  EXPECT_EQ(out.str(), "");
}

TEST_F(HoleInMatter, AStateThatHasNotConvergedIsRefused) {
  made.header.converged = false;
  made.write(path);
  EXPECT_PRED_FORMAT2(IsSubstring, "not converged", message_of<BadInput>([&] { at({1, 1, 1}); }));
  EXPECT_THROW(export_uniform(path, output), BadInput);
}

TEST_F(HoleInMatter, AUniformExportIsOnTheCoarsestCellsByDefault) {
  export_uniform(path, output);
  EXPECT_EQ(exported("z"), (std::vector<double>{0.5, 1.5, 2.5, 3.5}));
  EXPECT_EQ(exported("Sz").at((3 * 8 + 1) * 8 + 2), -2.5 * 3.5);
}

TEST_F(HoleInMatter, AVertexCentredExportRunsFromFaceToFaceThroughTheMirror) {
  export_uniform(path, output, {Real3{-4, 1, -4}, Real3{4, 2, 4}, Int3{4, 1, 2}, true, {"Sz", "Pi_a,b"}});
  EXPECT_FALSE(hdf5::exists(hdf5::open_file(output), "psi"));
  const std::vector<double> Sz = exported("Sz");
  const std::vector<double> Pi = exported("Pi_a%2Cb");
  ASSERT_EQ(Sz.size(), 3 * 2 * 5);
  for (int n = 0; n < 30; ++n) {
    const int x = n % 5 * 2 - 4;
    const int y = n / 5 % 2 + 1;
    const int z = n / 10 * 4 - 4;
    EXPECT_NEAR(Sz[n], y * z, 1e-13);
    EXPECT_NEAR(Pi[n], x + 10 * y, 1e-13);
  }
}

TEST_F(HoleInMatter, ABadUniformExportIsNamedAndWritesNothing) {
  const auto refusal = [&](const UniformOptions& options) {
    return message_of<std::runtime_error>([&] { export_uniform(path, output, options); });
  };
  EXPECT_PRED_FORMAT2(IsSubstring, "outside the domain", refusal({{}, Real3{4, 4, 9}, {}, false, {}}));
  EXPECT_PRED_FORMAT2(IsSubstring, "upper y", refusal({{}, Real3{4, -5, 4}, {}, false, {}}));
  EXPECT_PRED_FORMAT2(IsSubstring, "did you mean 'lapse'", refusal({{}, {}, {}, false, {"laspe"}}));
  EXPECT_PRED_FORMAT2(IsSubstring, "No space", refusal({{}, {}, Int3{99999, 99999, 99999}, false, {}}));
  EXPECT_TRUE(std::filesystem::is_empty(output.parent_path()));
  EXPECT_THROW(export_uniform(path, path), BadInput);
}

}  // namespace
}  // namespace cttk::test
