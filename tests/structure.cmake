# Usage: cmake -DROOT=CHECKOUT -P structure.cmake
#
# Checks the rules of docs/architecture.md that the compiler does not.

cmake_minimum_required(VERSION 3.24)

# forbid(<rule> <pattern> IN <folder>... [EXCEPT <pattern of a path>])
function(forbid rule pattern)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "EXCEPT" "IN")
  foreach(folder IN LISTS arg_IN)
    file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/${folder}/*pp")
    if(NOT files)
      message(SEND_ERROR "${folder} has no sources")
    endif()
    if(arg_EXCEPT)
      list(FILTER files EXCLUDE REGEX "${arg_EXCEPT}")
    endif()
    foreach(file IN LISTS files)
      file(STRINGS "${ROOT}/${file}" lines REGEX "${pattern}")
      if(lines)
        message(SEND_ERROR "${rule}, but ${file} has: ${lines}")
      endif()
    endforeach()
  endforeach()
endfunction()

set(majorant src/method/majorant)
forbid("The bound and what it reads include nothing of training or time"
  "#include .*(training/|time/|optimize/|majorant\\.hpp)"
  IN ${majorant}/bound ${majorant}/terms ${majorant}/ansatz)
forbid("Training includes nothing of time" "#include .*time/" IN ${majorant}/training)
forbid("Training holds no certificate" "#include .*bound/(certifier|run_bound|confidence)"
  IN ${majorant}/training)
forbid("Only the registry and the files of a family include it" "#include .*training/[a-z_]+/"
  IN ${majorant} EXCEPT "training/(families\\.cpp|[a-z_]+/)")
forbid("Only the registry branches on the shape" "[=!]= Shape::|case Shape::"
  IN src include EXCEPT "detail/shapes\\.hpp")
forbid("Only the registry branches on the architecture" "[=!]= Architecture::|case Architecture::"
  IN src include EXCEPT "smooth/architectures\\.hpp")

forbid("Only the core layer copies, reduces and waits, so that the waits can be counted"
  "Kokkos::(deep_copy|fence|parallel_reduce|parallel_scan|create_mirror)|\\.fence\\("
  IN src include EXCEPT "src/core/(transfers\\.cpp|reduce\\.hpp|team_product\\.hpp)")

set(layers core expression geometry problem network optimize method bench io app python)
while(layers MATCHES ";")
  list(POP_FRONT layers layer)
  list(JOIN layers "|" later)
  set(folders src/${layer})
  if(NOT layer STREQUAL "app")
    list(APPEND folders include/ekeland/${layer})
  endif()
  forbid("A layer includes only those before it" "#include \"(ekeland/)?(${later})/"
    IN ${folders})
endwhile()
