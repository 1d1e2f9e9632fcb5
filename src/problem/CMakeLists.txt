ekeland_add_layer(
  problem HOST_ONLY
  SOURCES probes.cpp range.cpp validate.cpp
  DEPENDS expression geometry
  PRIVATE fmt::fmt)
