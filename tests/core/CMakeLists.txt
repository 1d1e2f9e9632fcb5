ekeland_add_test(core SOURCES team_lapack_test.cpp LIBRARIES ekeland::lapack)
