ekeland_add_test(method SOURCES minimax_game_test.cpp minimax_test.cpp)
