ekeland_add_test(io_output HOST_ONLY
  SOURCES output_folder_test.cpp points_property_test.cpp points_test.cpp slices_test.cpp
    write_queue_test.cpp
  LIBRARIES ekeland_io ekeland::vtk nlohmann_json::nlohmann_json)
