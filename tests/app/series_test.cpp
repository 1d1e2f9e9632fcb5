// Probes, slices and landscapes, each against what another command says.

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkXMLImageDataReader.h>

#include <cmath>

#include "tiny_run.hpp"

namespace ekeland {
namespace {

using testing::HasSubstr;

// Counted from the end of the row, since a quoted name may hold a comma.
double cell(std::string const& table, std::size_t row, std::size_t from_end) {
  auto const cells = split_at(',', split_at('\n', table).at(row));
  return std::stod(cells.at(cells.size() - 1 - from_end));
}

TEST_F(Program, ProbesAgreeWithEvalAndKeepTheirNames) {
  expect(0, with_settings({"run", "tiny.yaml"},
                          {"Output/Probes/a=[0.5, 0.3]", "Output/Probes={'b, \"2\"': 1}",
                           "Output/Probe Intervals=8"}));
  auto const table = file("probes.csv");
  auto const rows = split_at('\n', table);
  ASSERT_EQ(rows.size(), 10U);
  EXPECT_EQ(rows[0], R"(time,a,"b, ""2""",a exact,"b, ""2"" exact")");
  EXPECT_EQ(cell(table, 4, 4), 0.00375);
  auto const values = eval(0, "0.00375", "0.5,0.3\n1,1").out;
  EXPECT_NEAR(cell(table, 4, 3), cell(values, 1, 0), 1e-12);
  EXPECT_NEAR(cell(table, 4, 2), cell(values, 2, 0), 1e-12);
  EXPECT_NEAR(cell(table, 1, 1), std::sin(M_PI / 4) * std::sin(0.3 * M_PI), 1e-12);

  expect(0, with_settings({"resume", "output/tiny"}, {"Output/Probes/late=0.1"}));
  EXPECT_THAT(file("probes.csv"), HasSubstr(",late,"));
  EXPECT_EQ(split_at('\n', file("probes.csv")).size(), 10U);
}

TEST_F(Program, ABadProbeIsNamed) {
  for (auto const& [probe, cause] :
       std::vector<std::pair<std::string, std::string>>{{"a: [1, 3]", "outside the domain"},
                                                        {"a: [1, 1, 1]", "Probes/a"},
                                                        {"time: 1", "another column"},
                                                        {"a: 1, a exact: 1", "another column"},
                                                        {"'@SUM(1)': 1", "does not begin with"}}) {
    EXPECT_THAT(expect(2, {"check", "tiny.yaml", "--set", "Output/Probes={" + probe + "}"}).err,
                HasSubstr(cause));
  }
}

TEST_F(Program, SlicesOfOneTwoAndThreeAxesPassThroughTheirPoint) {
  std::string const through = "Through: [0.1, 0.2, 0.3, 0.4], Resolution: 3}";
  expect(0, with_settings({"run", "tiny.yaml"},
                          {"Problem/Dimension=4", "Output/Slices/line={Axes: [3], " + through,
                           "Output/Slices/plane={Axes: [4, 2], " + through,
                           "Output/Slices/box={Axes: [1, 4, 3], " + through}));
  auto const values = eval(0, "0.01", "0.1,0.2,1,0.4\n0.1,2,0.3,1\n1,0.2,2,0").out;
  std::size_t row = 0;
  for (auto const& [name, index] : {std::pair{"line", 1}, {"plane", 7}, {"box", 19}}) {
    vtkNew<vtkXMLImageDataReader> reader;
    reader->SetFileName((folder / ("output/tiny/" + std::string(name) + "_0002.vti")).c_str());
    reader->Update();
    auto* const u = reader->GetOutput()->GetPointData()->GetArray("u");
    ASSERT_NE(u, nullptr);
    EXPECT_NEAR(u->GetTuple1(index), cell(values, ++row, 0), 1e-6) << name;
  }
}

class Landscape : public Program {
 protected:
  std::string table(Words words) const {
    words.insert(words.begin(), {"landscape", "output/tiny"});
    return expect(0, words).out;
  }

  // At the trained value of a weight, and beside it.
  std::string around_trained(Words words) const {
    words.insert(words.end(), {"--step", "2", "--weight", "b5[1]", "--count", "2"});
    auto const trained = split_at(',', split_at('\n', table(words))[1]).back();
    words.insert(words.end(), {"--from=" + trained, "--to", "5"});
    return table(words);
  }
};

TEST_F(Landscape, PassesThroughTheFunctionalOfTheStep) {
  expect(0, {"run", "tiny.yaml", "--set", "Solver/Precision=Double"});
  auto const last = summary()["outputs"][2];
  auto const fixed_term = around_trained({});
  EXPECT_NEAR(cell(fixed_term, 1, 1) / last["functional"].get<double>(), 1, 1e-10);
  EXPECT_NEAR(cell(around_trained({"--network", "dual"}), 1, 1) * 0.005 /
                  last["terms"]["dual"].get<double>(),
              -1, 1e-10);
  // A shifted solution has a large residual, which only a frozen network notices.
  EXPECT_GT(cell(around_trained({"--frozen", "dual"}), 2, 1),
            cell(fixed_term, 2, 1) + 1000 * last["terms"]["dual"].get<double>());
}

TEST_F(Landscape, ShowsTheWeightsOfThePaperAndNamesWhatDoesNotExist) {
  expect(0, {"run", "tiny.yaml"});
  auto const rows = split_at('\n', table({"--count", "3"}));
  ASSERT_EQ(rows.size(), 10U);
  EXPECT_EQ(rows[0], "network,weight,value,loss,trained");
  EXPECT_THAT(rows[9], testing::StartsWith("primal,\"W3[7,8]\",1,"));
  for (auto const& [flag, cause] :
       std::vector<std::pair<std::string, std::string>>{{"--weight=W3[9,1]", "8 rows"},
                                                        {"--weight=b6[1]", "1 to 5"},
                                                        {"--weight=W3[1]", "names no weight"},
                                                        {"--step=3", "finished 2"},
                                                        {"--to=-2", "--from"}}) {
    EXPECT_THAT(expect(2, {"landscape", "output/tiny", flag}).err, HasSubstr(cause));
  }
}

}  // namespace
}  // namespace ekeland
