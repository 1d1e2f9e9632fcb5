ekeland_add_layer(geometry
  SOURCES domain.cpp uniform_points.cpp
  DEPENDS core
  PRIVATE fmt::fmt)
