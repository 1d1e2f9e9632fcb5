ekeland_add_layer(
  expression
  SOURCES algebra.cpp
          batch.cpp
          compiler.cpp
          device_expression.cpp
          expression.cpp
          fragment.cpp
          interval.cpp
          lexer.cpp
          lookup_table.cpp
          names.cpp
          parser.cpp
          partition.cpp
  DEPENDS core
  PUBLIC Kokkos::kokkos
  PRIVATE fmt::fmt)
