#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  // Listing the tests needs no device.
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();

  // A plain fork does not carry OpenMP's threads or a device context into the child.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const Kokkos::ScopeGuard kokkos(argc, argv);
  return RUN_ALL_TESTS();
}
