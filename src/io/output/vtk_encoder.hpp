#pragma once

#include <string>

class vtkImageData;
class vtkPolyData;

namespace ekeland {

// The contents of a .vti or .vtp file, with arrays in zlib and base64, which every reader knows.
// Empty if VTK fails.
std::string encode_vti(vtkImageData& image);
std::string encode_vtp(vtkPolyData& surface);

}  // namespace ekeland
