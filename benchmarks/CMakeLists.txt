add_executable(epochs epochs.cpp)
target_link_libraries(epochs PRIVATE ekeland_options ekeland_method benchmark::benchmark)

if(EKELAND_BUILD_TESTS)
  add_test(NAME epochs_benchmark COMMAND epochs --benchmark_filter=d:2/ --benchmark_min_time=0.01)
  ekeland_set_test_environment(epochs_benchmark)
endif()
