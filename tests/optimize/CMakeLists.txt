ekeland_add_test(optimize SOURCES adam_test.cpp)
