# The fuzz targets, run on their seeds. scripts/fuzz builds them for libFuzzer, from libfuzzer/.

add_library(replay_main OBJECT replay.cpp)
target_link_libraries(replay_main PRIVATE ekeland_options)

foreach(name IN ITEMS expression deck points table)
  add_executable(replay_${name} ${name}.cpp)
  target_link_libraries(replay_${name} PRIVATE ekeland_options replay_main fmt::fmt)
  ekeland_link_layers(replay_${name} PRIVATE ON ekeland_io)
  add_test(NAME replay_${name} COMMAND replay_${name} "${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name}")
endforeach()
