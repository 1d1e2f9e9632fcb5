ekeland_add_test(optimize SOURCES optimizers_test.cpp sweeps_test.cpp)
