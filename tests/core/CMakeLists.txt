ekeland_add_test(core SOURCES shared_cholesky_test.cpp team_lapack_test.cpp
  LIBRARIES ekeland::lapack)

# MPI libraries leak, and would fail under the sanitizers.
if(EKELAND_MPI AND NOT EKELAND_SANITIZE)
  add_test(NAME core_tests_on_ranks
    COMMAND "${MPIEXEC_EXECUTABLE}" -n 3 $<TARGET_FILE:core_tests> --gtest_filter=*/SharedFactor.*)
  # Open MPI would otherwise refuse a container's root, or more ranks than cores.
  set_property(TEST core_tests_on_ranks PROPERTY ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader OMP_NUM_THREADS=1 OMP_PROC_BIND=false)
endif()
