ekeland_add_test(
  expression
  SOURCES algebra_test.cpp calculus_test.cpp device_test.cpp error_test.cpp language_test.cpp partition_test.cpp
          property_test.cpp tabulate_test.cpp
  LIBRARIES fmt::fmt)
