# Each part appends its files and libraries to these lists.
set(io_sources "")
set(io_libraries "")
include(${CMAKE_CURRENT_SOURCE_DIR}/deck/sources.cmake)
include(${CMAKE_CURRENT_SOURCE_DIR}/output/sources.cmake)

ekeland_add_layer(io HOST_ONLY SOURCES ${io_sources} DEPENDS method PRIVATE ${io_libraries})
