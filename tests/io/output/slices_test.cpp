#include <gmock/gmock.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkSmartPointer.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLUtilities.h>

#include <cmath>
#include <stdexcept>

#include "fake_run.hpp"
#include "temporary_folder.hpp"

namespace ekeland {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;
using Numbers = std::vector<double>;

vtkDataArray& array(vtkFieldData* data, char const* name) {
  auto* const found = data->GetArray(name);
  if (found == nullptr) throw std::runtime_error(std::string("no array ") + name);
  return *found;
}

class Slices : public testing::Test {
 protected:
  // Writes the first slice of the deck at time 0.5, and reads it back.
  void write_and_read(Deck const& deck) {
    FakeSolution const solution(deck.problem.domain);
    OutputFolder(folder.path(), deck, {}, EarlierResults::keep).on_output(output_at(0.5), solution);
    largest_batch = solution.largest_batch;
    vtkNew<vtkXMLImageDataReader> reader;
    reader->SetFileName((folder / (deck.slices[0].name + "_0000.vti")).c_str());
    reader->Update();
    image = reader->GetOutput();
  }

  Numbers position(vtkIdType point) const {
    Numbers x(3);
    image->GetPoint(point, x.data());
    return x;
  }

  Numbers at(char const* name, vtkIdType point) const {
    auto& values = array(image->GetPointData(), name);
    Numbers tuple(values.GetNumberOfComponents());
    values.GetTuple(point, tuple.data());
    return tuple;
  }

  Numbers field_data(char const* name) const {
    auto& values = array(image->GetFieldData(), name);
    Numbers all;
    for (vtkIdType i = 0; i < values.GetNumberOfTuples(); ++i) all.push_back(values.GetTuple1(i));
    return all;
  }

  bool has(char const* name) const { return image->GetPointData()->HasArray(name) != 0; }

  TemporaryFolder folder;
  vtkSmartPointer<vtkImageData> image;
  std::size_t largest_batch = 0;
};

auto near(Numbers const& expected) { return Pointwise(DoubleNear(1e-12), expected); }

TEST_F(Slices, APlaneInFourDimensionsHasEveryFieldAtItsPhysicalPlace) {
  auto deck = fake_deck(Domain::box({0, -1, 0, 1.0 / 3}, {1, 1, 2, 3}),
                        {"plane", {3, 1}, {0.25, 0, 1.5, 2}, {4, 3}});
  Scope scope;
  scope.dimension = 4;
  deck.problem.exact_solution = Expression::parse("t + x4", scope);
  write_and_read(deck);

  ASSERT_EQ(image->GetNumberOfPoints(), 12);
  EXPECT_THAT(position(0), near({1.0 / 3, -1, 0}));
  EXPECT_THAT(position(11), near({3, 1, 0}));
  for (vtkIdType point = 0; point < 12; ++point) {
    double const x4 = position(point)[0];
    double const x2 = position(point)[1];
    double const u = 0.5 + 0.0625 + 2 * x2 * x2 + 6.75 + 4 * x4 * x4;
    EXPECT_THAT(at("u", point), near({u}));
    EXPECT_THAT(at("grad_u", point), near({8 * x4, 4 * x2, 0}));
    EXPECT_THAT(at("grad_u_full", point), near({0.5, 4 * x2, 9, 8 * x4}));
    EXPECT_THAT(at("u_exact", point), near({0.5 + x4}));
    EXPECT_THAT(at("error", point), near({u - 0.5 - x4}));
    EXPECT_THAT(at("dual", point), near({-u}));
  }
  EXPECT_FALSE(has("residual"));
  EXPECT_THAT(field_data("axes"), ElementsAre(4, 2));
  EXPECT_THAT(field_data("through"), ElementsAre(0.25, 0, 1.5, 2));
  EXPECT_THAT(field_data("TimeValue"), ElementsAre(0.5));
}

TEST_F(Slices, ALineHasOnlyTheFieldsThatExist) {
  write_and_read(fake_deck(Domain::box({1}, {2}), {"line", {0}, {1.5}, {5}}));
  ASSERT_EQ(image->GetNumberOfPoints(), 5);
  EXPECT_THAT(at("u", 4), near({4.5}));
  EXPECT_THAT(at("grad_u", 4), near({4, 0, 0}));
  for (auto const* name : {"u_exact", "error", "grad_u_full", "vtkGhostType"}) {
    EXPECT_FALSE(has(name)) << name;
  }
}

TEST_F(Slices, ABallIsBlankedOutsideAndEvaluatedInBatches) {
  auto const ball = Domain::ball({0, 0, 1}, 1);
  write_and_read(fake_deck(ball, {"volume", {0, 1, 2}, {0, 0, 1}, {30, 31, 32}}));
  ASSERT_EQ(image->GetNumberOfPoints(), 30 * 31 * 32);
  std::size_t visible = 0;
  for (vtkIdType point = 0; point < image->GetNumberOfPoints(); ++point) {
    auto const x = position(point);
    bool const inside = ball.contains(x.data());
    ASSERT_EQ(at("vtkGhostType", point)[0], inside ? 0 : vtkDataSetAttributes::HIDDENPOINT);
    if (inside) {
      ASSERT_THAT(at("u", point), near({0.5 + x[0] * x[0] + 2 * x[1] * x[1] + 3 * x[2] * x[2]}));
      ++visible;
    } else {
      ASSERT_TRUE(std::isnan(at("u", point)[0]));
    }
  }
  EXPECT_LT(largest_batch, visible);
  auto& cells = array(image->GetCellData(), "vtkGhostType");
  EXPECT_EQ(cells.GetTuple1(0), vtkDataSetAttributes::HIDDENCELL);
  EXPECT_EQ(cells.GetTuple1(14 + 29 * (15 + 30 * 15)), 0);
}

// Readers other than VTK's know no other compressor, and need well-formed XML.
TEST_F(Slices, AFrameIsXmlWithZlibArrays) {
  write_and_read(fake_deck(Domain(), {"line", {0}, {0.5}, {3}}));
  auto const root = vtk::TakeSmartPointer(
      vtkXMLUtilities::ReadElementFromFile((folder / "line_0000.vti").c_str()));
  ASSERT_NE(root, nullptr);
  EXPECT_STREQ(root->GetAttribute("compressor"), "vtkZLibDataCompressor");
  EXPECT_STREQ(root->LookupElementWithName("DataArray")->GetAttribute("format"), "binary");
}

TEST_F(Slices, TheSeriesListsEachFrameWithItsExactTime) {
  auto const deck = fake_deck(Domain(), {"a&b", {0}, {0.5}, {3}});
  OutputFolder files(folder.path(), deck, {}, EarlierResults::keep);
  Numbers const times{0, 1.0 / 3, 1};
  for (double const time : times) files.on_output(output_at(time), FakeSolution(Domain()));
  ASSERT_THAT(files.time_series(), ElementsAre(folder / "a&b.pvd"));

  auto const root =
      vtk::TakeSmartPointer(vtkXMLUtilities::ReadElementFromFile((folder / "a&b.pvd").c_str()));
  ASSERT_NE(root, nullptr);
  EXPECT_STREQ(root->GetAttribute("type"), "Collection");
  auto* const collection = root->FindNestedElementWithName("Collection");
  ASSERT_EQ(collection->GetNumberOfNestedElements(), 3);
  for (int i = 0; i < 3; ++i) {
    auto* const entry = collection->GetNestedElement(i);
    EXPECT_EQ(std::stod(entry->GetAttribute("timestep")), times[i]);
    EXPECT_EQ(entry->GetAttribute("file"), "a&b_000" + std::to_string(i) + ".vti");
    EXPECT_TRUE(folder.has(entry->GetAttribute("file")));
  }
}

}  // namespace
}  // namespace ekeland
