ekeland_add_layer(optimize
  SOURCES adam.cpp
  DEPENDS core)
