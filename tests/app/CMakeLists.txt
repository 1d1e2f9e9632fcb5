ekeland_add_test(app HOST_ONLY
  SOURCES input_test.cpp networks_test.cpp program.cpp program_test.cpp progress_test.cpp
          restart_test.cpp series_test.cpp
  LIBRARIES ekeland::vtk nlohmann_json::nlohmann_json)
target_compile_definitions(app_tests PRIVATE EKELAND_PROGRAM="$<TARGET_FILE:ekeland>")
add_dependencies(app_tests ekeland)

# MPI libraries leak, and would fail under the sanitizers.
if(EKELAND_MPI AND NOT EKELAND_SANITIZE)
  target_sources(app_tests PRIVATE ranks_test.cpp)
  list(JOIN mpi_environment [[","]] mpi_words)
  set_property(SOURCE ranks_test.cpp PROPERTY COMPILE_DEFINITIONS
    EKELAND_MPIEXEC="${MPIEXEC_EXECUTABLE}" "EKELAND_MPI_ENVIRONMENT=\"${mpi_words}\"")
endif()
