find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS NOMINSIZE job.cpp module.cpp solved_run.cpp)
ekeland_link_layers(_core PRIVATE TRUE ekeland_app)
target_link_libraries(_core PRIVATE ekeland_options fmt::fmt)
# Another module in the process may have a Kokkos or an HDF5 of its own.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS _core DESTINATION ekeland COMPONENT python)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/postprocess/ekeland_post/" DESTINATION ekeland/_post
  COMPONENT python FILES_MATCHING PATTERN "*.py" PATTERN __pycache__ EXCLUDE)
