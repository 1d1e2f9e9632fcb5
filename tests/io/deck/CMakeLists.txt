ekeland_add_test(io_deck HOST_ONLY
  SOURCES bad_input_test.cpp inputs_test.cpp keys_test.cpp property_test.cpp shapes_test.cpp
    syntax_test.cpp tables_test.cpp
  LIBRARIES ekeland_io fmt::fmt)
