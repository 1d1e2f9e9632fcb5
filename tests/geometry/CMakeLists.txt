ekeland_add_test(geometry SOURCES sampling_test.cpp)
