ekeland_add_test(app HOST_ONLY
  SOURCES input_test.cpp networks_test.cpp program.cpp program_test.cpp progress_test.cpp
          restart_test.cpp series_test.cpp shapes_test.cpp
  LIBRARIES ekeland::vtk nlohmann_json::nlohmann_json)
ekeland_define_string(app_tests EKELAND_PROGRAM "$<TARGET_FILE:ekeland>")
add_dependencies(app_tests ekeland)

# MPI libraries leak, and would fail under the sanitizers.
if(EKELAND_MPI AND NOT EKELAND_SANITIZE)
  target_sources(app_tests PRIVATE ranks_test.cpp)
  list(JOIN mpi_environment [[","]] mpi_words)
  ekeland_define_string(app_tests EKELAND_MPIEXEC "${MPIEXEC_EXECUTABLE}")
  ekeland_define_string(app_tests EKELAND_MPI_ENVIRONMENT "${mpi_words}")
endif()
