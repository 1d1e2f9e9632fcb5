# What `cmake --install` installs: the program, the library with its CMake package, and the manual.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/ekeland")
set(bundle_folder "${CMAKE_INSTALL_LIBDIR}/ekeland")
set(staging "${PROJECT_BINARY_DIR}/package")

# The run path is what selects OpenBLAS's OpenMP build, and spares a job the modules of the build.
set_target_properties(ekeland PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ekeland)

get_property(layers GLOBAL PROPERTY EKELAND_LAYER_TARGETS)
list(REMOVE_ITEM layers ekeland_app)
add_library(ekeland_library INTERFACE)
add_library(ekeland::ekeland ALIAS ekeland_library)
set_target_properties(ekeland_library PROPERTIES EXPORT_NAME ekeland)
target_link_libraries(ekeland_library INTERFACE ${layers})
target_compile_features(ekeland_library INTERFACE cxx_std_${ekeland_standard})
install(TARGETS ekeland_library ${layers} EXPORT ekeland INCLUDES DESTINATION
  "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/ekeland TYPE INCLUDE)

install(FILES CITATION.cff CONTRIBUTING.md README.md DESTINATION "${CMAKE_INSTALL_DATADIR}/ekeland")
install(DIRECTORY docs inputs postprocess DESTINATION "${CMAKE_INSTALL_DATADIR}/ekeland"
  USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN ".*" EXCLUDE)

# Copies a dependency's installation into ours. Its CMake files remember where it was installed, and
# get that path relative to themselves instead.
function(ekeland_bundle prefix)
  install(DIRECTORY "${prefix}/" DESTINATION "${bundle_folder}" USE_SOURCE_PERMISSIONS
    MESSAGE_NEVER PATTERN "*.cmake" EXCLUDE PATTERN tribits EXCLUDE PATTERN ".*" EXCLUDE)
  file(GLOB_RECURSE names RELATIVE "${prefix}" "${prefix}/*.cmake")
  list(FILTER names EXCLUDE REGEX "/tribits/")
  foreach(name IN LISTS names)
    cmake_path(GET name PARENT_PATH folder)
    file(RELATIVE_PATH way_up "${prefix}/${folder}" "${prefix}")
    file(READ "${prefix}/${name}" text)
    foreach(original IN LISTS EKELAND_BUNDLE)
      string(REPLACE "${original}" "\${CMAKE_CURRENT_LIST_DIR}/${way_up}" text "${text}")
    endforeach()
    file(WRITE "${staging}/bundle/${name}" "${text}")
    install(FILES "${staging}/bundle/${name}" DESTINATION "${bundle_folder}/${folder}")
  endforeach()
endfunction()

# Where find_package(ekeland) looks first for the dependencies: in the bundle, then where this build
# found them.
string(REPLACE ":" ";" search_path "$ENV{CMAKE_PREFIX_PATH}")
list(PREPEND search_path ${CMAKE_PREFIX_PATH})
list(PREPEND search_path "${Kokkos_DIR}" "${KokkosKernels_DIR}" "${TeuchosParameterList_DIR}")
foreach(prefix IN LISTS EKELAND_BUNDLE)
  ekeland_bundle("${prefix}")
  foreach(folder IN LISTS search_path)
    cmake_path(IS_PREFIX prefix "${folder}" NORMALIZE is_bundled)
    if(is_bundled)
      list(REMOVE_ITEM search_path "${folder}")
    endif()
  endforeach()
endforeach()

configure_package_config_file(cmake/ekelandConfig.cmake.in "${staging}/ekelandConfig.cmake"
  INSTALL_DESTINATION "${package_folder}" PATH_VARS bundle_folder NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file("${staging}/ekelandConfigVersion.cmake"
  COMPATIBILITY SameMinorVersion)
install(EXPORT ekeland NAMESPACE ekeland:: FILE ekelandTargets.cmake DESTINATION "${package_folder}")
install(FILES "${staging}/ekelandConfig.cmake" "${staging}/ekelandConfigVersion.cmake"
  cmake/Lapack.cmake cmake/Libraries.cmake cmake/Trilinos.cmake DESTINATION "${package_folder}")
