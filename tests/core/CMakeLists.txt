ekeland_add_test(core
  SOURCES products_test.cpp settings_test.cpp shared_cholesky_test.cpp team_lapack_test.cpp
    tensor_train_test.cpp transfers_test.cpp
  LIBRARIES ekeland::lapack)

# MPI libraries leak, and would fail under the sanitizers.
if(EKELAND_MPI AND NOT EKELAND_SANITIZE)
  add_test(NAME core_tests_on_ranks
    COMMAND "${MPIEXEC_EXECUTABLE}" -n 3 $<TARGET_FILE:core_tests> --gtest_filter=*/SharedFactor.*)
  set_property(TEST core_tests_on_ranks PROPERTY ENVIRONMENT ${mpi_environment} OMP_PROC_BIND=false)
endif()
