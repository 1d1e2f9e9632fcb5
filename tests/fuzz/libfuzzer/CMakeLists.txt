# Each target compiles its own parser with coverage and sanitizers. The linker takes all else from
# an installed ekeland, which spares compiling the solver a second time.
cmake_minimum_required(VERSION 3.24)
project(ekeland_fuzzers CXX)

find_package(ekeland REQUIRED)
cmake_path(SET root NORMALIZE "${PROJECT_SOURCE_DIR}/../../..")

add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer,address,undefined
  -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
add_link_options(-fsanitize=fuzzer,address,undefined LINKER:--as-needed)

# add_fuzzer(<name> <pattern of files in src>...)
function(add_fuzzer name)
  list(TRANSFORM ARGN PREPEND "${root}/src/")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  # These need Kokkos, and parse nothing.
  list(FILTER sources EXCLUDE REGEX "/(batch|device_expression).cpp$")
  add_executable(${name} ../${name}.cpp ${sources})
  target_include_directories(${name} PRIVATE "${root}/include" "${root}/src")
  target_link_libraries(${name} PRIVATE
    ekeland::ekeland ekeland::teuchos fmt::fmt pugixml::pugixml yaml-cpp)
endfunction()

add_fuzzer(expression expression/*.cpp)
add_fuzzer(deck io/deck/*.cpp)
add_fuzzer(points io/deck/text.cpp io/output/cells.cpp io/output/point_layout.cpp
  io/output/points.cpp)
add_fuzzer(table expression/lookup_table.cpp io/deck/table_file.cpp io/output/cells.cpp
  io/output/point_layout.cpp)
