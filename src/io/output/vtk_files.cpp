#include "vtk_files.hpp"

#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkXMLDataElement.h>

#include <algorithm>
#include <sstream>

#include "ekeland/core/error.hpp"
#include "vtk_encoder.hpp"

namespace ekeland {
namespace {

std::string axis_name(int axis) { return fmt::format("x{}", axis + 1); }

// Adds nothing for a field that does not exist.
void add_array(vtkFieldData& data, char const* name, std::vector<double> const& values,
               std::vector<std::string> const& component_names = {}) {
  if (values.empty()) return;
  auto const components = std::max(static_cast<int>(component_names.size()), 1);
  vtkNew<vtkDoubleArray> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  array->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), array->GetPointer(0));
  vtkIdType component = 0;
  for (auto const& label : component_names) array->SetComponentName(component++, label.c_str());
  data.AddArray(array);
}

// ParaView draws arrows only for three components, which must follow the axes of the image.
void add_gradient(vtkPointData& data, Slice const& slice, std::vector<double> const& gradient) {
  if (gradient.empty()) return;
  auto const dimension = slice.through.size();
  auto const count = gradient.size() / dimension;
  std::vector<double> in_slice(3 * count, 0.0);
  std::vector<std::string> names{"X", "Y", "Z"};
  for (std::size_t k = 0; k < slice.axes.size(); ++k) {
    names[k] = axis_name(slice.axes[k]);
    for (std::size_t i = 0; i < count; ++i) {
      in_slice[3 * i + k] = gradient[dimension * i + slice.axes[k]];
    }
  }
  add_array(data, "grad_u", in_slice, names);
  data.SetActiveVectors("grad_u");
  if (dimension == slice.axes.size()) return;
  names.resize(dimension);
  for (std::size_t i = 0; i < dimension; ++i) names[i] = axis_name(static_cast<int>(i));
  add_array(data, "grad_u_full", gradient, names);
}

void add_fields(vtkPointData& data, Slice const& slice, SliceSamples const& samples) {
  auto const& fields = samples.fields;
  add_array(data, "u", fields.u);
  data.SetActiveScalars("u");
  add_gradient(data, slice, fields.gradient);
  add_array(data, "u_exact", samples.exact);
  auto error = samples.exact;
  std::transform(error.begin(), error.end(), fields.u.begin(), error.begin(),
                 [](double exact, double u) { return u - exact; });
  add_array(data, "error", error);
  add_array(data, "residual", fields.residual);
  add_array(data, "dual", fields.dual);
}

// ParaView knows TimeValue and the axis titles by these names.
void add_placement(vtkFieldData& data, Slice const& slice, double time) {
  add_array(data, "TimeValue", {time});
  std::vector<double> axes;
  for (std::size_t k = 0; k < slice.axes.size(); ++k) {
    axes.push_back(slice.axes[k] + 1);
    vtkNew<vtkStringArray> title;
    title->SetName(fmt::format("AxisTitleFor{}", "XYZ"[k]).c_str());
    title->InsertNextValue(axis_name(slice.axes[k]));
    data.AddArray(title);
  }
  add_array(data, "axes", axes);
  add_array(data, "through", slice.through);
}

// Some of VTK's filters look only at hidden points and others only at hidden cells.
void blank_outside(vtkImageData& image, std::vector<bool> const& inside) {
  if (std::find(inside.begin(), inside.end(), false) == inside.end()) return;
  auto* const points = image.AllocatePointGhostArray();
  auto* const cells = image.AllocateCellGhostArray();
  vtkNew<vtkIdList> touching;
  for (vtkIdType point = 0; point < image.GetNumberOfPoints(); ++point) {
    if (inside[point]) continue;
    points->SetValue(point, vtkDataSetAttributes::HIDDENPOINT);
    image.GetPointCells(point, touching);
    for (vtkIdType const cell : *touching) cells->SetValue(cell, vtkDataSetAttributes::HIDDENCELL);
  }
}

}  // namespace

std::string vti_text(Slice const& slice, double time, SliceSamples const& samples) {
  vtkNew<vtkImageData> image;
  image->SetDimensions(samples.grid.shape.data());
  image->SetOrigin(samples.grid.origin.data());
  image->SetSpacing(samples.grid.spacing.data());
  add_fields(*image->GetPointData(), slice, samples);
  add_placement(*image->GetFieldData(), slice, time);
  blank_outside(*image, samples.inside);
  auto text = encode_vti(*image);
  if (text.empty()) throw RunError("VTK could not encode a frame of the slice " + slice.name);
  return text;
}

std::string vtp_text(Slice const& slice, double time, CutSurface const& surface,
                     SliceSamples const& samples) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (std::size_t first = 0; first < surface.points.size(); first += slice.through.size())
    points->InsertNextPoint(surface.points[first + slice.axes[0]],
                            surface.points[first + slice.axes[1]], 0);
  vtkNew<vtkCellArray> polygons;
  polygons->Use32BitStorage();
  for (auto const& polygon : surface.polygons) {
    polygons->InsertNextCell(static_cast<int>(polygon.size()));
    for (int const point : polygon) polygons->InsertCellPoint(point);
  }
  vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetPolys(polygons);
  add_fields(*data->GetPointData(), slice, samples);
  add_placement(*data->GetFieldData(), slice, time);
  auto text = encode_vtp(*data);
  if (text.empty()) throw RunError("VTK could not encode a frame of the slice " + slice.name);
  return text;
}

// VTK has no writer for ParaView's collections, but its XML elements do the escaping.
std::string pvd_text(std::vector<Frame> const& frames) {
  vtkNew<vtkXMLDataElement> collection;
  collection->SetName("Collection");
  for (auto const& frame : frames) {
    vtkNew<vtkXMLDataElement> entry;
    entry->SetName("DataSet");
    entry->SetAttribute("timestep", fmt::to_string(frame.time).c_str());
    entry->SetAttribute("file", frame.file_name.c_str());
    collection->AddNestedElement(entry);
  }
  vtkNew<vtkXMLDataElement> root;
  root->SetName("VTKFile");
  root->SetAttribute("type", "Collection");
  root->SetAttribute("version", "0.1");
  root->AddNestedElement(collection);

  std::ostringstream text;
  text << "<?xml version=\"1.0\"?>\n";
  root->PrintXML(text, vtkIndent());
  return text.str();
}

}  // namespace ekeland
