# ekeland_options: the flags and include path with which all our own code is compiled.

include(CheckCXXCompilerFlag)

add_library(ekeland_options INTERFACE)
target_include_directories(ekeland_options INTERFACE
  "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")

# Code that does not link Kokkos follows its standard too, since the two share headers.
set(ekeland_standard 17)
if(Kokkos_CXX_STANDARD GREATER ekeland_standard)
  set(ekeland_standard ${Kokkos_CXX_STANDARD})
endif()
target_compile_features(ekeland_options INTERFACE cxx_std_${ekeland_standard})
if(NOT DEFINED CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD ${ekeland_standard})
endif()

# As Kokkos tells them apart. The wrapper may have any name, or hide behind that of MPI.
if(Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" --version OUTPUT_VARIABLE version ERROR_QUIET)
  if(version MATCHES "nvcc")
    set(EKELAND_COMPILER_IS_NVCC_WRAPPER TRUE)
  endif()
  # fmt turns constexpr off for nvcc, but in C++20 still relies on it.
  if(ekeland_standard GREATER 17)
    target_compile_definitions(ekeland_options INTERFACE FMT_USE_CONSTEXPR=1)
  endif()
endif()

function(ekeland_add_supported_flags)
  foreach(flag IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "EKELAND_HAS${flag}" supported)
    check_cxx_compiler_flag(${flag} ${supported})
    if(${supported})
      target_compile_options(ekeland_options INTERFACE ${flag})
    endif()
  endforeach()
endfunction()

target_compile_options(ekeland_options INTERFACE -Wall -Wextra)

# These let loops vectorise and fuse multiplications with additions. -ffast-math would also assume
# that nothing is NaN, which defeats the checks for bad data and divergence.
ekeland_add_supported_flags(-fno-math-errno -fno-trapping-math -ffp-contract=fast)
if(EKELAND_NATIVE)
  ekeland_add_supported_flags(-march=native -mprefer-vector-width=512)
endif()

if(EKELAND_WERROR)
  target_compile_options(ekeland_options INTERFACE -Werror)
  # -Werror reaches only nvcc's host compiler. This flag travels with Kokkos, as nvcc does.
  if(Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
    target_compile_options(Kokkos::kokkos INTERFACE "SHELL:-Xcudafe --promote_warnings")
  endif()
endif()

if(EKELAND_SANITIZE)
  string(REGEX REPLACE "^(ON|TRUE|YES|1)$" "address,undefined" sanitizers "${EKELAND_SANITIZE}")
  string(REPLACE ";" "," sanitizers "${sanitizers}")
  target_compile_options(ekeland_options INTERFACE
    -fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  # These two test every access to a View, and AddressSanitizer reports the accesses that go wrong.
  if(sanitizers MATCHES address)
    target_compile_options(ekeland_options INTERFACE -fno-sanitize=null,pointer-overflow)
  endif()
  target_link_options(ekeland_options INTERFACE -fsanitize=${sanitizers})
endif()
