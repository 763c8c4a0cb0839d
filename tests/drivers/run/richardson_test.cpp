#include "drivers/diagnostics/richardson.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace cttk::test {
namespace {

TEST(Richardson, RecoversTheLimitAndOrderOfAPowerLaw) {
  const auto value = [](double n) { return 3 - 5 / std::pow(n, 4); };
  const Extrapolation limit = extrapolate({2, 3, 4}, {value(2), value(3), value(4)}, 4, 1e-12);
  EXPECT_TRUE(limit.convergent);
  EXPECT_NEAR(limit.order.value_or(0), 4, 1e-8);
  EXPECT_NEAR(limit.value, 3, 1e-12);
  EXPECT_NEAR(limit.error, 5.0 / 256, 1e-9);
}

TEST(Richardson, DoesNotExtrapolateValuesThatTurnBackOrConvergeTooSlowly) {
  EXPECT_FALSE(extrapolate({2, 3, 4}, {1.0, 1.1, 1.09}, 4, 1e-12).convergent);
  const Extrapolation slow = extrapolate({2, 3, 4}, {1.0 / 2, 1.0 / 3, 1.0 / 4}, 4, 1e-12);
  EXPECT_FALSE(slow.convergent);
  EXPECT_NEAR(slow.order.value_or(0), 1, 1e-8);
  EXPECT_EQ(slow.value, 0.25);
}

}  // namespace
}  // namespace cttk::test
