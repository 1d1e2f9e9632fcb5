ekeland_add_test(network SOURCES knots_test.cpp leaky_mlp_test.cpp smooth_network_test.cpp)
