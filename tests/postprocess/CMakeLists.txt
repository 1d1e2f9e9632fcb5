foreach(suite IN ITEMS figures paraview)
  add_test(NAME postprocess_${suite}_tests
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run-suite" ${suite} "$<TARGET_FILE:ekeland>")
  set_tests_properties(postprocess_${suite}_tests PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
