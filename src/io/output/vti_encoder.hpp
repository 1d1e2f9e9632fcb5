#pragma once

#include <string>

class vtkImageData;

namespace ekeland {

// The contents of a .vti file, with arrays in zlib and base64, which every reader knows. Empty if
// VTK fails.
std::string encode_vti(vtkImageData& image);

}  // namespace ekeland
