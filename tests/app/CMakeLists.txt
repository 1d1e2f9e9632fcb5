ekeland_add_test(app HOST_ONLY
  SOURCES input_test.cpp program.cpp program_test.cpp progress_test.cpp restart_test.cpp
          series_test.cpp
  LIBRARIES ekeland::vtk nlohmann_json::nlohmann_json)
target_compile_definitions(app_tests PRIVATE EKELAND_PROGRAM="$<TARGET_FILE:ekeland>")
add_dependencies(app_tests ekeland)
