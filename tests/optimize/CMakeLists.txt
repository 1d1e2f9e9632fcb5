ekeland_add_test(optimize SOURCES optimizers_test.cpp sparse_test.cpp sweeps_test.cpp)
