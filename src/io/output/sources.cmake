list(APPEND io_sources
  output/archive_file.cpp
  output/cells.cpp
  output/checkpoint_file.cpp
  output/cut_surface.cpp
  output/file.cpp
  output/folder_lock.cpp
  output/history.cpp
  output/manifest.cpp
  output/output_folder.cpp
  output/point_layout.cpp
  output/points.cpp
  output/probe_table.cpp
  output/restart.cpp
  output/slice_samples.cpp
  output/slice_series.cpp
  output/summary.cpp
  output/vtk_encoder.cpp
  output/vtk_files.cpp
  output/write_queue.cpp)
list(APPEND io_libraries ekeland::deflate ekeland::hdf5 ekeland::vtk fmt::fmt nlohmann_json::nlohmann_json
  Threads::Threads)
