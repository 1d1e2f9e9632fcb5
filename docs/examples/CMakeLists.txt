cmake_minimum_required(VERSION 3.24)
project(ekeland_examples CXX)

find_package(ekeland 0.1 REQUIRED)

foreach(example IN ITEMS heat from_deck area_flow)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE ekeland::ekeland)
endforeach()
