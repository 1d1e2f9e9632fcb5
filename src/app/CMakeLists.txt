ekeland_add_layer(app HOST_ONLY
  SOURCES bench.cpp check.cpp command_line.cpp eval.cpp evaluation.cpp landscape.cpp other_ranks.cpp
    process.cpp progress.cpp recorded_solve.cpp results_table.cpp run.cpp stop.cpp terminal.cpp
  DEPENDS io bench method core
  PRIVATE CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)

add_executable(ekeland main.cpp)
target_link_libraries(ekeland PRIVATE ekeland_options ekeland_app)
ekeland_compile_for_host(ekeland)
