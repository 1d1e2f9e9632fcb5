// Each of these is harmless on a CPU, and wrong on a GPU.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "ekeland/core/views.hpp"

namespace ekeland {
namespace {

constexpr int exit_status_of_fault = 70;

Vector<double> one_two_three() {
  return to_device<double>("test::view", std::vector{1.0, 2.0, 3.0});
}

std::vector<double> doubled_by_a_kernel(double const* entries) {
  auto const result = unset_vector<double>("test::result", 3);
  Kokkos::parallel_for(
      "test::doubling", Range(0, 3), KOKKOS_LAMBDA(int i) { result(i) = 2 * entries[i]; });
  return to_host(result);
}

TEST(MockDevice, CatchesTheHostReadingAView) {
  auto const view = one_two_three();
  EXPECT_EQ(to_host(view)[1], 2);
  EXPECT_EXIT(std::exit(view(1) == 2 ? 0 : 1), ::testing::ExitedWithCode(exit_status_of_fault),
              "the host touched memory of the device");
}

TEST(MockDevice, CatchesAKernelReadingAVector) {
  auto const view = one_two_three();
  std::vector<double> const on_host{1, 2, 3};
  EXPECT_EQ(doubled_by_a_kernel(view.data()), (std::vector<double>{2, 4, 6}));
  EXPECT_EXIT(doubled_by_a_kernel(on_host.data()), ::testing::ExitedWithCode(exit_status_of_fault),
              "a kernel touched memory of the host; the last kernel is test::doubling");
}

TEST(MockDevice, ACopyInTheQueueArrivesOnlyWithAWait) {
  auto const view = one_two_three();
  Kokkos::View<double*, Kokkos::LayoutRight, Kokkos::HostSpace> const host("test::host", 3);
  Kokkos::deep_copy(ExecutionSpace(), host, view);
  EXPECT_TRUE(std::isnan(host(1)));
  wait_for_device();
  EXPECT_EQ(host(1), 2);
}

TEST(MockDevice, NewMemoryHoldsNoNumbers) {
  EXPECT_TRUE(std::isnan(to_host(unset_vector<double>("test::unset", 5))[4]));
}

}  // namespace
}  // namespace ekeland
