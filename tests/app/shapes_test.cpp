// Domains with holes through the whole program.

#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkXMLPolyDataReader.h>

#include <cmath>

#include "tiny_run.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;

// The temperature is 1 - log2(r).
constexpr char const* ring_deck = R"(Problem:
  Dimension: 2
  Steady: true
  Domain: {Shape: Ball, Radius: 2, Holes: {bore: {Shape: Ball, Radius: 1}}}
  Boundary: {bore: {Value: 1}}
Solver: {Time Budget: 1e5}
Output:
  Slices:
    plane: {Axes: [1, 2], Resolution: 21}
)";

class Ring : public Program {
 protected:
  Ring() { folder.write("tiny.yaml", ring_deck); }
};

TEST_F(Ring, TheSliceEndsAtTheBoundary) {
  expect(0, {"run", "tiny.yaml"});
  EXPECT_THAT(file("plane.pvd"), HasSubstr("plane_0000.vtp"));
  EXPECT_THAT(file("plane.grid.pvd"), HasSubstr("plane_0000.vti"));
  vtkNew<vtkXMLPolyDataReader> reader;
  reader->SetFileName((folder / "output/tiny/plane_0000.vtp").c_str());
  reader->Update();
  vtkPolyData* const surface = reader->GetOutput();
  vtkDataArray* const values = surface->GetPointData()->GetArray("u");
  ASSERT_NE(values, nullptr);
  double least = HUGE_VAL;
  double most = 0;
  for (vtkIdType point = 0; point < surface->GetNumberOfPoints(); ++point) {
    double const radius = std::hypot(surface->GetPoint(point)[0], surface->GetPoint(point)[1]);
    EXPECT_NEAR(values->GetTuple1(point), 1 - std::log2(radius), 1e-3);
    least = std::min(least, radius);
    most = std::max(most, radius);
  }
  EXPECT_NEAR(least, 1, 1e-5);
  EXPECT_NEAR(most, 2, 1e-5);
}

TEST_F(Ring, APointInAHoleIsNamed) {
  EXPECT_THAT(expect(2, {"check", "tiny.yaml", "--set", "Output/Probes={a: [0.5, 0]}"}).err,
              testing::AllOf(HasSubstr("Probes/a"), HasSubstr("in the hole bore")));
  expect(0, {"run", "tiny.yaml"});
  folder.write("p.csv", "1,0\n0.5,0\n");
  EXPECT_THAT(expect(2, {"eval", "output/tiny", "--points", "p.csv"}).err,
              testing::AllOf(HasSubstr("p.csv:2"), HasSubstr("in the hole bore")));
}

}  // namespace
}  // namespace ekeland
