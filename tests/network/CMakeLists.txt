ekeland_add_test(network SOURCES leaky_mlp_test.cpp smooth_network_test.cpp)
