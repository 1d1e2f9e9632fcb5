ekeland_add_test(method
  SOURCES
    bound_property_test.cpp bound_terms_test.cpp certificate_test.cpp coupled_test.cpp
    equation_test.cpp further_terms_test.cpp
    majorant_parts_test.cpp majorant_test.cpp minimax_game_test.cpp
    minimax_test.cpp random_problems.cpp random_shapes.cpp random_terms.cpp
    rough_judge.cpp rough_problems.cpp shapes_test.cpp tensor_test.cpp waits_test.cpp
  LIBRARIES fmt::fmt)

add_executable(area_flow "${PROJECT_SOURCE_DIR}/docs/examples/area_flow.cpp")
target_link_libraries(area_flow PRIVATE ekeland_method)
add_test(NAME area_flow COMMAND area_flow)
ekeland_set_test_environment(area_flow)

# The rest is too slow there, but these count the waits of the code for GPUs.
if(EKELAND_MOCK_DEVICE)
  add_test(NAME waits COMMAND method_tests --gtest_filter=Waits.*:MinimaxGame.*:Coverage.*:Certificate.*)
  ekeland_set_test_environment(waits)
endif()
