add_library(ekeland_test_main STATIC main.cpp)
target_link_libraries(ekeland_test_main PUBLIC Kokkos::kokkos PRIVATE ekeland_options GTest::gmock)

# Most of the core layer is tested through the kernels that are made of it.
foreach(layer IN ITEMS core expression geometry problem network optimize method io app)
  add_subdirectory(${layer})
endforeach()
add_subdirectory(postprocess)
