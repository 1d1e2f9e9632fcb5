# The test builds these against the installation. Here they meet the warnings and the linter.
add_library(examples OBJECT
  "${PROJECT_SOURCE_DIR}/docs/examples/from_deck.cpp" "${PROJECT_SOURCE_DIR}/docs/examples/heat.cpp")
target_link_libraries(examples PRIVATE ekeland_options)

add_executable(release_0_1 release_0_1.cpp)
target_link_libraries(release_0_1 PRIVATE ekeland::ekeland)
add_test(NAME release_0_1 COMMAND release_0_1)
ekeland_set_test_environment(release_0_1)

add_test(NAME installation COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh"
  "${PROJECT_BINARY_DIR}" "${PROJECT_SOURCE_DIR}" ${EKELAND_BUNDLE})
cmake_path(GET CMAKE_COMMAND PARENT_PATH cmake_folder)
set_property(TEST installation PROPERTY ENVIRONMENT OMP_NUM_THREADS=1 "CXX=${CMAKE_CXX_COMPILER}"
  "CC=${CMAKE_C_COMPILER}" "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
set_property(TEST installation PROPERTY ENVIRONMENT_MODIFICATION
  "PATH=path_list_prepend:${cmake_folder}")
