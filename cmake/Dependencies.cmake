# Finds every dependency; nothing is downloaded or built here. All are imported targets, so their
# headers count as system headers and raise no warnings.

include("${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake")

# These are headers that no public header includes, so the installed library does without them.
find_package(Boost 1.71 CONFIG REQUIRED)
ekeland_import(boost LINK Boost::headers)
find_package(CLI11 2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
set(ekeland_private_headers ekeland::boost CLI11::CLI11 nlohmann_json::nlohmann_json)

if(EKELAND_BUILD_TESTS)
  find_package(GTest CONFIG REQUIRED)
endif()
if(EKELAND_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
endif()
