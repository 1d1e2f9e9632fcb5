#pragma once

// What the program and the Python module both need of their process.

#include <string>

#include "ekeland/io/output_folder.hpp"

namespace ekeland {

// Only for a process that runs nothing else.
void set_up_process();
// VTK would start a pool of threads only to find the range of each array.
void keep_vtk_on_one_thread();

std::string program_version();
// These two need Kokkos.
Platform this_platform();
int writer_threads();

}  // namespace ekeland
