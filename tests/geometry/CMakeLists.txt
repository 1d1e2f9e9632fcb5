ekeland_add_test(geometry SOURCES composite_test.cpp sampling_test.cpp train_density_test.cpp)
