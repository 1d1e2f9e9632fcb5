// Every method and network through the whole program. Under the mock device these are the check of
// the code for GPUs.

#include <cmath>

#include "tiny_run.hpp"

namespace ekeland {
namespace {

struct NetworkCase {
  char const* name;
  Words settings;
  double relative_error;
};

void PrintTo(NetworkCase const& own, std::ostream* out) { *out << own.name; }

class EachNetwork : public Program, public testing::WithParamInterface<NetworkCase> {};

TEST_P(EachNetwork, SolvesResumesAndIsReadBack) {
  auto const& [name, settings, relative_error] = GetParam();
  expect(0, with_settings({"run", "tiny.yaml", "--set", "Problem/Final Time=0.005"}, settings));
  expect(0, {"resume", "output/tiny", "--set", "Problem/Final Time=0.01"});
  auto const last = summary()["outputs"].back();
  EXPECT_LT(last["relative_error"], relative_error);
  if (summary()["method"] == "Majorant") {
    EXPECT_GT(last["error_bound"], std::sqrt(last["mse"].get<double>()));
  }
  auto const rows = split_at('\n', eval(0, "0.01", "1,0.5\n").out);
  double const exact = std::exp(-0.0125 * M_PI * M_PI);
  EXPECT_NEAR(std::stod(split_at(',', rows.back()).back()), exact, 3 * relative_error);
}

Words majorant(std::string const& network, Words more = {}) {
  more.push_back("Solver={Method: Majorant, Time Budget: 1e5, Tolerance: 1e-2, Network: {Type: " +
                 network + "}}");
  return more;
}

// No heat crosses the line x = 1, and the solution is 0 on the line y = 1.
Words const cut_corner{"Problem/Domain/Holes={corner: {Shape: Box, Lower: 1, Upper: 2}}",
                       "Problem/Boundary={wall: {Face: corner, Where: y > 1, Type: Insulated}}"};

INSTANTIATE_TEST_SUITE_P(
    Program, EachNetwork,
    testing::Values(
        NetworkCase{
            "Minimax",
            {"Solver={Initial Fit: {Epochs: 400, Learning Rate: 1e-2}, Primal: {Width: 12}}"},
            0.3},
        NetworkCase{"Mlp", majorant("MLP"), 1e-2},
        NetworkCase{"Separable", majorant("Separable"), 1e-2},
        NetworkCase{"Tensor", majorant("Tensor"), 1e-2},

        NetworkCase{"SplineWithAHole", majorant("Spline", cut_corner), 1e-2},
        NetworkCase{"MlpWithAHole", majorant("MLP", cut_corner), 1e-2},
        NetworkCase{"TensorWithFaces",
                    majorant("Tensor", {"Problem/Boundary={x2 Lower: {Type: Flux, Value: "
                                        "-pi*exp(-1.25*pi^2*t)*sin(pi*x/2)}}"}),
                    1e-2}),
    [](auto const& info) { return info.param.name; });

TEST_F(Program, FramesAreTheSameWithAndWithoutWriterThreads) {
  auto const frames_with = [&](std::string const& threads) {
    auto const words = with_settings({"run", "tiny.yaml", "--overwrite"}, majorant("Tensor"));
    EXPECT_EQ(
        Process(folder, words, RLIM_INFINITY, {"/usr/bin/env", "EKELAND_WRITER_THREADS=" + threads})
            .wait()
            .status,
        0);
    return Words{file("plane.pvd"), file("plane_0000.vti"), file("plane_0010.vti"),
                 file("solution.h5")};
  };
  EXPECT_EQ(frames_with("0"), frames_with("3"));
}

}  // namespace
}  // namespace ekeland
