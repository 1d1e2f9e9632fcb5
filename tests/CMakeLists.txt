add_library(ekeland_test_main STATIC main.cpp)
target_link_libraries(ekeland_test_main PUBLIC Kokkos::kokkos PRIVATE ekeland_options GTest::gmock)

foreach(layer IN LISTS EKELAND_LAYERS)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt")
    add_subdirectory(${layer})
  endif()
endforeach()
