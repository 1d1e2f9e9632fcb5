if(EKELAND_MOCK_DEVICE)
  ekeland_add_test(mock_device SOURCES planted_faults_test.cpp LIBRARIES ekeland_core)
elseif(Kokkos_VERSION VERSION_LESS 3.5 AND NOT Kokkos_ENABLE_CUDA AND NOT Kokkos_ENABLE_HIP)
  # So that the linter of an ordinary build sees them.
  add_library(ekeland_unused_guards OBJECT guards.cpp planted_faults_test.cpp)
  target_include_directories(ekeland_unused_guards PRIVATE ..)
  target_link_libraries(ekeland_unused_guards PRIVATE ekeland_options Kokkos::kokkos GTest::gtest)
endif()
