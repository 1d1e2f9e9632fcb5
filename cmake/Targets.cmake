# The functions that declare layers and their tests.
#
# HOST_ONLY marks a target whose files include no Kokkos header. It links its layers without taking
# their compile flags, so in a GPU build the host compiler builds it, which is faster and spares
# nvcc the headers of VTK, Teuchos and the like. Such a target names every library it includes.

# ekeland_compile_for_host(<target>)
# Where nvcc_wrapper is the compiler itself, it must be told to leave a file to the host compiler.
function(ekeland_compile_for_host target)
  if(EKELAND_COMPILER_IS_NVCC_WRAPPER)
    target_compile_options(${target} PRIVATE --host-only)
  endif()
endfunction()

# ekeland_define_string(<target> <macro> <text>)
# nvcc_wrapper garbles the quotes of a definition that it leaves to the host compiler.
function(ekeland_define_string target macro text)
  if(EKELAND_COMPILER_IS_NVCC_WRAPPER)
    set(header "${CMAKE_CURRENT_BINARY_DIR}/${target}_${macro}.hpp")
    file(GENERATE OUTPUT "${header}" CONTENT "#define ${macro} \"${text}\"\n")
    target_compile_options(${target} PRIVATE "--include=${header}")
  else()
    target_compile_definitions(${target} PRIVATE "${macro}=\"${text}\"")
  endif()
endfunction()

# ekeland_link_layers(<target> <scope> <host only> <layer target>...)
function(ekeland_link_layers target scope host_only)
  set(layers ${ARGN})
  if(host_only)
    list(TRANSFORM layers REPLACE "^.+$" "$<LINK_ONLY:\\0>")
    ekeland_compile_for_host(${target})
  endif()
  target_link_libraries(${target} ${scope} ${layers})
endfunction()

# ekeland_add_sources(<target> <file>...)
# Reading headers takes most of a file's time, so EKELAND_UNITY compiles several files as one. CMake's
# own unity build names them by absolute paths, which keeps clones from sharing ccache's results.
function(ekeland_add_sources target)
  if(NOT EKELAND_UNITY)
    target_sources(${target} PRIVATE ${ARGN})
    return()
  endif()
  list(LENGTH ARGN count)
  foreach(first RANGE 1 ${count} 9)
    math(EXPR first "${first} - 1")
    list(SUBLIST ARGN ${first} 9 batch)
    # GCC takes an included file for a header, and would warn of its anonymous namespace.
    set(text "#ifndef __clang__\n#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"\n#endif\n")
    foreach(source IN LISTS batch)
      cmake_path(ABSOLUTE_PATH source)
      cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
      string(APPEND text "#include \"${source}\"\n")
    endforeach()
    file(CONFIGURE OUTPUT ${target}_${first}.cpp CONTENT "${text}")
    target_sources(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${target}_${first}.cpp")
  endforeach()
endfunction()

# ekeland_add_layer(<layer> [HOST_ONLY] SOURCES <file>... [DEPENDS <layer>...]
#                   [PUBLIC <target>...] [PRIVATE <target>...])
# Declares the static library ekeland_<layer>.
function(ekeland_add_layer layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "HOST_ONLY" "" "SOURCES;DEPENDS;PUBLIC;PRIVATE")
  set(target ekeland_${layer})
  add_library(${target} STATIC)
  ekeland_add_sources(${target} ${arg_SOURCES})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC})
  foreach(library IN ITEMS ekeland_options ${arg_PRIVATE})
    if(library STREQUAL "ekeland_options" OR library IN_LIST ekeland_private_headers)
      set(library "$<BUILD_INTERFACE:${library}>")
    endif()
    target_link_libraries(${target} PRIVATE ${library})
  endforeach()
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${layer})
  set_property(GLOBAL APPEND PROPERTY EKELAND_LAYER_TARGETS ${target})
  list(TRANSFORM arg_DEPENDS PREPEND ekeland_)
  ekeland_link_layers(${target} PUBLIC ${arg_HOST_ONLY} ${arg_DEPENDS})
endfunction()

# ekeland_add_test(<layer> [HOST_ONLY] SOURCES <file>... [LIBRARIES <target>...])
# Declares the program <layer>_tests, linked to its layer, and a CTest entry of the same name.
function(ekeland_add_test layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "HOST_ONLY" "" "SOURCES;LIBRARIES")
  set(target ${layer}_tests)
  add_executable(${target})
  ekeland_add_sources(${target} ${arg_SOURCES})
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  ekeland_define_string(${target} EKELAND_SOURCE_DIR "${PROJECT_SOURCE_DIR}")
  # The code under test is in the libraries; optimising GoogleTest's macros only slows the build.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)

  set(layers ${arg_LIBRARIES})
  list(FILTER layers INCLUDE REGEX "^ekeland_")
  list(FILTER arg_LIBRARIES EXCLUDE REGEX "^ekeland_")
  if(TARGET ekeland_${layer})
    list(PREPEND layers ekeland_${layer})
  endif()
  ekeland_link_layers(${target} PRIVATE ${arg_HOST_ONLY} ekeland_test_main ${layers})
  target_link_libraries(${target} PRIVATE ekeland_options GTest::gmock GTest::gtest ${arg_LIBRARIES})

  add_test(NAME ${target} COMMAND ${target})
  ekeland_set_test_environment(${target})
endfunction()

# Two threads expose races on any machine; unbound, so that tests can run side by side.
function(ekeland_set_test_environment)
  set_tests_properties(${ARGN} PROPERTIES ENVIRONMENT "OMP_NUM_THREADS=2;OMP_PROC_BIND=false")
endfunction()

# ekeland_forbid_spills(<layer>)
# nvcc warns if a kernel of the layer spills registers to memory, and under EKELAND_WERROR fails.
# Sizes are arguments of the kernels, so the verdict holds for all sizes.
function(ekeland_forbid_spills layer)
  if(Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
    target_compile_options(ekeland_${layer} PRIVATE
      -Xptxas=--warn-on-spills$<$<BOOL:${EKELAND_WERROR}>:,--warning-as-error>)
  endif()
endfunction()
