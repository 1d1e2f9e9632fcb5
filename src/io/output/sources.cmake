list(APPEND io_sources
  output/archive_file.cpp
  output/cells.cpp
  output/file.cpp
  output/history.cpp
  output/manifest.cpp
  output/output_folder.cpp
  output/point_layout.cpp
  output/points.cpp
  output/slice_samples.cpp
  output/summary.cpp
  output/vtk_files.cpp)
list(APPEND io_libraries ekeland::hdf5 ekeland::vtk fmt::fmt nlohmann_json::nlohmann_json)
