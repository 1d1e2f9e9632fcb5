#include <gmock/gmock.h>

#include "problem/interfaces.hpp"

namespace ekeland {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

Problem square_with(char const* conductivity) {
  Scope scope;
  scope.dimension = 2;
  Problem problem;
  problem.domain = Domain::box({-1, -1}, {1, 1});
  problem.conductivity = {Expression::parse(conductivity, scope)};
  return problem;
}

std::vector<double> heights_of(char const* conductivity) {
  return kink_heights(square_with(conductivity));
}

TEST(Interfaces, HaveAKinkFunctionThatVanishesInsideAnInclusion) {
  EXPECT_THAT(heights_of("where(x^2 + y^2 < 0.25, 10, 1)"), ElementsAre(DoubleNear(0.25, 0.01)));
  EXPECT_THAT(heights_of("where(x^2 + y^2 > 0.25, 1, 10)"), ElementsAre(DoubleNear(-0.25, 0.01)));
  EXPECT_THAT(heights_of("1 + (abs(x) + abs(y) < 0.5)"), ElementsAre(DoubleNear(0.5, 0.05)));
  EXPECT_THAT(heights_of("1 + (sqrt(x^2 + y^2) < 0.9)"), ElementsAre(DoubleNear(0.81, 0.01)));
  EXPECT_THAT(heights_of("where(x < 0.2, 1, 2)"), IsEmpty());
}

TEST(Interfaces, HaveNoneThatCouldJumpOrHideFromThePoints) {
  EXPECT_THAT(heights_of("1 + (y/x < 1)"), ElementsAre(0));
  EXPECT_THAT(heights_of("1 + (y + tanh(x/1e-6) < 0.3)"), ElementsAre(0));
  EXPECT_THAT(heights_of("1 + (y + (x < 0) < 0.3)"), ElementsAre(0));
  EXPECT_THAT(heights_of("1 + (x^2 + y^2 < 1e-4)"), ElementsAre(0));
  auto periodic = square_with("1 + (x + y < 0.3)");
  periodic.boundary = {{BoundaryType::periodic}};
  EXPECT_THAT(kink_heights(periodic), ElementsAre(0));
}

}  // namespace
}  // namespace ekeland
