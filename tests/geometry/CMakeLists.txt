ekeland_add_test(geometry SOURCES sampling_test.cpp train_density_test.cpp)
