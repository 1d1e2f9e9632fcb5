// Decks and point files as people write them, through the real program.

#include <gmock/gmock.h>
#include <vtkSmartPointer.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLUtilities.h>
#include <nlohmann/json.hpp>

#include <utility>

#include "program.hpp"

namespace ekeland {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Words = std::vector<std::string>;
using Cases = std::vector<std::pair<std::string, std::string>>;

// Five lines. A slice passes through the largest value, so `check` shows how formulas were read.
std::string const problem = R"(Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: -2, Upper: 2000}
  Final Time: 0.5
  Initial Condition: exp(-(x/1000 - 1)^2)
)";

std::string const quick_solver = R"(Solver:
  {Method: Minimax, Time Steps: 1, Interior Points: 50, Boundary Points: 8, Outer Iterations: 1,
   Initial Fit: {Epochs: 5}, Primal: {Width: 8, Epochs: 1}, Dual: {Width: 8, Epochs: 1}}
)";

std::string changed(std::string text, Cases const& changes) {
  for (auto const& [from, to] : changes) {
    EXPECT_THAT(text, HasSubstr(from));
    for (auto at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
      text.replace(at, from.size(), to);
    }
  }
  return text;
}

std::string repeated(std::string const& part, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += part;
  return text;
}

// The lines numbered from 1, with $ for the number and @ for the one before.
std::string numbered(std::string const& line, int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) {
    for (char const c : line) {
      text += c == '$' || c == '@' ? std::to_string(c == '$' ? i : i - 1) : std::string(1, c);
    }
  }
  return text;
}

std::string utf16(std::string const& ascii) {
  std::string bytes = "\xFF\xFE";
  for (char const c : ascii) bytes += {c, '\0'};
  return bytes;
}

class Input : public testing::Test {
 protected:
  Outcome expect(int status, Words const& words) const {
    auto outcome = run_program(folder, words);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome;
  }

  Outcome check(int status, std::string const& deck) const {
    SCOPED_TRACE(deck.substr(0, 400));
    folder.write("d.yaml", deck);
    return expect(status, {"check", "d.yaml"});
  }

  void expect_refusals(Cases const& cases) const {
    for (auto const& [deck, cause] : cases) {
      EXPECT_THAT(check(2, deck).err, AllOf(HasSubstr("d.yaml:"), HasSubstr(cause)));
    }
  }

  Outcome run(int status, std::string const& slice = "a") const {
    folder.write("d.yaml", problem + quick_solver + "Output:\n  Slices:\n    " + slice +
                               ": {Resolution: 2}\n");
    return expect(status, {"run", "d.yaml", "--output", "out"});
  }

  Outcome eval(int status, std::string const& points, std::string const& time = "0.5") const {
    SCOPED_TRACE(points.substr(0, 400));
    folder.write("p.csv", points);
    return expect(status, {"eval", "out", "--time", time, "--points", "p.csv"});
  }

  TemporaryFolder folder;
};

TEST_F(Input, EverySpellingOfADeckGivesTheCleanResult) {
  auto const clean = check(0, problem).out;
  EXPECT_THAT(clean, AllOf(HasSubstr("Lower: -2\n"), HasSubstr("Through: [999, ")));
  for (auto const& deck : Words{
           changed(problem, {{"Final Time", "final time"}, {"Box", "BOX"}, {"Lower", "LOWER"}}),
           changed(problem, {{": ", " :   "}, {"\n", "  \n\n"}, {"Final ", "Final  "}}),
           changed(problem, {{"  ", "\t"}, {": ", ":\t"}}),
           changed(problem, {{"-", "\u2212"}, {"Box", "“Box”"}, {"0.5", "‘0.5’"}}),
           changed(problem, {{": ", "："}, {", ", "，"}, {"(", "（"}, {")", "）"}}),
           changed(problem, {{"-", "\x96"}, {"Box", "\223Box\224"}, {"\n", "\r\n"}}),
           "# \x8D\x82\x89\xB7 in code page 932\n# \xCF\xEB\xE8\xF2\xE0 in 1251\n" + problem,
           "# N\xFCrnberg\n" + changed(problem, {{"-", "\u2212"}}),
           "\xEF\xBB\xBF" + problem,
           utf16(problem),
       }) {
    EXPECT_EQ(check(0, deck).out, clean);
  }
  Cases const formula{{"^", "**"}, {"exp", "EXP"}};
  EXPECT_EQ(check(0, changed(problem, formula)).out, changed(clean, formula));
}

TEST_F(Input, AnAmbiguousDeckIsRefusedWithItsCause) {
  expect_refusals({
      {changed(problem, {{"0.5", "0,5"}}), "4: Problem/Final Time: '0,5' has a decimal comma"},
      {changed(problem, {{"2000", "2,000"}}), "3: Problem/Domain/Upper: '2,000' has a decimal"},
      {changed(problem, {{"- 1)", "- 1,5)"}}), "write 1.5 if it is a decimal comma"},
      {problem + "Output: {Times: [0,25]}", "'0,25' may have a decimal comma"},
      {problem + "\tSource: 1", "6: the indentation mixes tabs and spaces"},
      {problem + "  Source: T*x", "unknown name 'T'; did you mean 't'?"},
      {problem + "Output: {Slices: {\x8D\x82: {}}}", "unknown code page"},
  });
}

TEST_F(Input, ADeckBeyondALimitIsRefused) {
  auto const source = problem + "  Source: ";
  auto const constants = problem + "  Constants:\n";
  expect_refusals({
      {problem + std::string(1 << 20, '#'), "limit of 1048576 bytes"},
      {"[" + repeated("1,", 100001) + "]", "more than 100000 keys and values"},
      {"a0: &a0 [1]\n" + numbered("a$: &a$ [" + repeated("*a@, ", 9) + "]\n", 12), "aliases"},
      {"<!DOCTYPE a [<!ENTITY b 'c'>]><ParameterList/>", "cannot declare XML entities"},
      {source + repeated("[", 17), "nested more than 16 deep"},
      {repeated("<ParameterList>", 17) + repeated("</ParameterList>", 17), "more than 16 deep"},
      {source + "[" + repeated("f(,", 300000) + ":]", "keys and values"},
      {source + repeated("x+", 50000) + "x", "the limit is 100000"},
      {source + repeated("(", 101) + "x" + repeated(")", 101), "more than 100 levels"},
      {source + "sum(n, 1, 1e9, x)", "more than 1000000 parts"},
      {constants + numbered("    c$: sum(n, 1, 9e5, n)\n", 1000), "more than 2000000 parts in all"},
      {changed(problem, {{"Dimension: 2", "Dimension: 1000"}}) +
           "  Boundary: {All: {Value: sum(n, 1, 1e4, n*x)}}",
       "6: Problem/Boundary: on all faces together"},
      {constants + numbered("    c$: 1\n", 1001), "at most 1000"},
      {problem + "Output:\n  Slices:\n" + numbered("    s$: {}\n", 33), "at most 32"},
      {problem + "Output:\n  Probes:\n" + numbered("    p$: 0\n", 1001), "at most 1000"},
      {problem + "Output: {Slices: {a: {Resolution: 2237}}}", "within 5000000"},
      {problem + "Output: {Slices: {" + std::string(101, 'a') + ": {}}}", "1 to 100 bytes"},
  });
}

TEST_F(Input, EverySpellingOfAPointFileGivesTheCleanResult) {
  run(0);
  auto const clean = eval(0, "x1,x2\n0.5,-1\n1200,0.25\n").out;
  EXPECT_THAT(clean, AllOf(HasSubstr("u\n0.5,-1,"), HasSubstr("\n1200,0.25,")));
  for (auto const& points : Words{
           "0.5,-1\n1200,0.25",
           "Probes of run 3\n\nX, Y\n\n0.5, \u22121\n\n1200, 0.25\n\n",
           "x;y\r\nmm;mm\r\n0,5;-1\r\n;\r\n1200;0,25\r\n",
           "y\tname\tx\n-1\tS\xFCn\t0,5\n0,25\t\x93\x8C\t1200\n",
           utf16("y x\n-1 .5\n.25 1.2e3\n"),
       }) {
    EXPECT_EQ(eval(0, points).out, clean);
  }
}

TEST_F(Input, AFaultyPointFileOrTimeIsRefusedWithItsCause) {
  run(0);
  for (auto const& [points, cause] : Cases{
           {"x,y\n0,5,0,25\n", "decimal commas need semicolons"},
           {"x;y\n1.250;1\n", "p.csv:2: \"1.250\" may mean 1.25 or 1250"},
           {"1,1\n#N/A,1\n", "p.csv:2: x1 is \"#N/A\""},
           {"1,1\n1,-3\n",
            "p.csv:2: the point is outside the domain: x2 = -3 is not in [-2, 2000]"},
           {repeated("1,", 600000), "p.csv:1: the line is longer than the limit"},
           {repeated("some text\n", 101) + "1,1\n", "p.csv:101: no point comes within 100 lines"},
       }) {
    auto const outcome = eval(2, points);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(outcome.out, "");
  }
  EXPECT_THAT(eval(2, "1,1", "0.6").err, HasSubstr("0.6 is outside [0, 0.5]"));
  EXPECT_THAT(check(2, problem + "Output: {Times: [0.6]}").err, HasSubstr("0.6 is after Final"));

  std::filesystem::resize_file(folder / "p.csv", (256 << 20) + 1);
  EXPECT_THAT(expect(2, {"eval", "out", "--time", "0", "--points", "p.csv"}).err,
              HasSubstr("larger than the limit of 268435456 bytes"));
}

TEST_F(Input, ANameStaysTextInEveryFile) {
  std::string const name = "=a&amp; 'b', {ü} %s #κ";
  run(0, '"' + name + '"');
  auto const series =
      vtkSmartPointer<vtkXMLDataElement>::Take(vtkXMLUtilities::ReadElementFromString(
          folder.read("out/" + name + ".pvd").c_str(), VTK_ENCODING_UTF_8));
  ASSERT_NE(series, nullptr);
  EXPECT_EQ(series->LookupElementWithName("DataSet")->GetAttribute("file"), name + "_0000.vti");
  EXPECT_TRUE(folder.has("out/" + name + "_0000.vti"));
  EXPECT_EQ(expect(0, {"check", "out/deck.yaml"}).out, folder.read("out/deck.yaml"));

  // A warning quotes the name of the deck's file.
  std::string const file = R"(a", "b": "\.yaml)";
  folder.write(file, problem + changed(quick_solver, {{"Method", "Tolerance: 1, Method"}}));
  expect(0, {"run", file, "--output", "second"});
  auto const summary = nlohmann::json::parse(folder.read("second/summary.json"));
  EXPECT_THAT(summary["notes"].at(0).get<std::string>(), testing::StartsWith(file + ":7: "));
}

TEST_F(Input, ANameCannotLeadOutOfTheFolder) {
  for (auto const& name : Words{"../up", "..", (folder / "absolute").string(), R"(..\up)",
                                "．．／up", R"("a\0b")", R"("a\x2Fb")", R"("a\uFFFF")", "-rf"}) {
    EXPECT_THAT(run(2, name).err, HasSubstr("d.yaml:11: Output/Slices/")) << name;
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace ekeland
