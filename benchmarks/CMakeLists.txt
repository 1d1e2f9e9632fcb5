add_executable(epochs epochs.cpp)
target_link_libraries(epochs PRIVATE ekeland_options ekeland_method benchmark::benchmark)

add_executable(peer_epoch peer_epoch.cpp)
target_link_libraries(peer_epoch PRIVATE ekeland_options ekeland_io ekeland_method)

add_executable(peer_train peer_train.cpp)
target_link_libraries(peer_train PRIVATE ekeland_options ekeland_io ekeland_method)

if(EKELAND_BUILD_TESTS)
  add_test(NAME epochs_benchmark COMMAND epochs --benchmark_filter=d:2/ --benchmark_min_time=0.01)
  add_test(NAME peer_epoch COMMAND peer_epoch dual 2 30 1000 1 peer_epoch.h5)
  ekeland_set_test_environment(epochs_benchmark peer_epoch)
endif()

add_library(kernel_share MODULE kernel_share.cpp)
target_link_libraries(kernel_share PRIVATE ekeland_options)
ekeland_compile_for_host(kernel_share)
