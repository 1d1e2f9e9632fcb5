ekeland_add_test(problem HOST_ONLY SOURCES curvature_test.cpp interfaces_test.cpp range_test.cpp survey_test.cpp validate_test.cpp)
