#include "ekeland/io/points.hpp"

#include <gmock/gmock.h>

#include <utility>

#include "ekeland/core/error.hpp"
#include "temporary_folder.hpp"

namespace ekeland {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Domain cube(int dimension) {
  return Domain::box(std::vector<double>(dimension, -2), std::vector<double>(dimension, 2));
}

Points parse(std::string const& text, int dimension = 2) {
  return parse_points(text, "p.csv", cube(dimension));
}

TEST(Points, EveryUsualSpellingGivesTheSamePoints) {
  for (auto const* text : {
           "0.5,-1\n2,0.25",
           "x1,x2\n0.5,-1\n2,0.25\n",
           "\n X , Y \n\n.5, -1.\n,\n+2,\t2.5E-1,\n\n",
           "Probe points\n0.5,-1\n2,0.25\n",
           "2024 survey, run 3\nx,y\n0.5,-1\n2,0.25\n",
           "Points along x\n0.5 -1\n2 0.25\n",
           "Run number 3\n0.5 -1\n2 0.25\n",
           "sep=;\nx;y\n0,5;-1\n;\n2;0,25\n",
           "0,5;-1;\n2;0,25;\n",
           "0,5\t-1\n2\t0,25\n",
           "  0,5   -1\n  2,0   0,25\n",
           "5.0D-01 -1\n# a remark\n2 0.25\n",
           "\"x\",\"y\"\n\"0,5\",\"-1\"\n\"2\",\"0,25\"\n",
           "\u201Cy\u201D,\u201Cx\u201D\n\u22121,0.5\n0.25,\u00A02\n",
           "name,x_2,x[1],u\n\"A, left\",-1,0.5,\nx,0.25,2,7\n",
           ",y (m),x (m)\n0,-1,0.5\n1,0.25,2\n",
           "y [m] x [m]\n-1 0.5\n0.25 2\n",
           "id label note y x\n1 A b -1 0.5\n2 C d 0.25 2\n",
           "# y x\n-1,0.5\n0.25,2\n",
           "0.5\t,-1\n2\t,0.25\n",
           "x;y\n[m];[m]\n0,5;-1\n2;0,25\n",
           "name,x,y\n5\" pipe,0.5,-1\n\"a \"\"b\"\", c\",2,0.25\n",
           "\uFF10\uFF0E\uFF15\uFF0C\u20141\n2,0.25\n",
           "# x y\ny,x\n-1,0.5\n0.25,2\n",
       }) {
    SCOPED_TRACE(text);
    EXPECT_NO_THROW(EXPECT_THAT(parse(text).coordinates, ElementsAre(0.5, -1, 2, 0.25)));
  }
}

TEST(Points, AFaultOrAmbiguityIsNamedWithItsLine) {
  for (auto const& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "p.csv holds no points"},
           {"x,y\n", "p.csv holds no points"},
           {"0.5,abc\n1,1\n", "p.csv:1: x2 is \"abc\""},
           {"O.5 1\n1 1\n", "p.csv:1: x1 is \"O.5\""},
           {"0.5m,1m\n1,1\n", "p.csv:1: x1 is \"0.5m\""},
           {"nan,nan\n1,1\n", "p.csv:1: x1 is \"nan\""},
           {"x,y\n\n1,1\n1,\n", "p.csv:4: x2 is empty"},
           {"1,1\n1e999,1\n", "p.csv:2: x1 is \"1e999\""},
           {"1,1\n1\n", "p.csv:2: \"1\" has 1 value"},
           {"1,1,1\n", "p.csv:1: \"1,1,1\" has 3 values, but the problem has 2 dimensions"},
           {"A 1 1\nB 1 1\n", "p.csv:2: \"B 1 1\" has 3 values"},
           {"x,y\n0,5,0,25\n", "decimal commas need semicolons"},
           {"0.5;1\n1,234;1\n", "p.csv:2: \"1,234\" has a ','"},
           {"1,1\nx,y\n1,1\n", "p.csv:2: x1 is \"x\""},
           {"t,x\n1,1\n", "p.csv:1: the header has no column x2"},
           {"x,y,z\n1,1,1\n", "p.csv:1: \"z\" is no coordinate"},
           {"x0,x1\n1,1\n", "p.csv:1: \"x0\" is no coordinate"},
           {"x,x1,y\n1,1,1\n", "p.csv:1: two columns name x1"},
           {"1,1\n#DIV/0!,1\n", "p.csv:2: x1 is \"#DIV/0!\""},
           {"x;y\n#NV;#NV\n1;1\n", "p.csv:2: x1 is \"#NV\""},
           {"name,x,y\n\"a\nb\",1,1\n", "leaves a quotation open"},
           {"r,theta\n1,1\n", "p.csv:1: the columns \"r\", \"theta\" name no coordinates"},
       }) {
    auto const read = [&table = text] { parse(table); };
    EXPECT_THAT(read, ThrowsMessage<InputError>(HasSubstr(message))) << text;
  }
}

TEST(Points, InOneDimensionAHeaderSettlesWhatACommaMeans) {
  EXPECT_THAT(parse("x\n0,5\n1\n", 1).coordinates, ElementsAre(0.5, 1));
  EXPECT_THAT(parse("x,u\n0,5\n", 1).coordinates, ElementsAre(0));
  EXPECT_THAT([] { parse("0,5\n", 1); }, ThrowsMessage<InputError>(HasSubstr("a header")));
}

TEST(Points, AMarkThatMaySeparateThousandsIsRefusedUnlessSomethingSettlesIt) {
  auto const wide = Domain::box({0, 0}, {5000, 5000});
  auto const read = [&](char const* text) { return parse_points(text, "p.csv", wide).coordinates; };
  for (auto const* text : {"1.250;2", "1,250\t2", "\"1,250\",2"}) {
    EXPECT_THAT([&] { read(text); }, ThrowsMessage<InputError>(HasSubstr("mean 1.25 or 1250")));
    EXPECT_THAT(parse(text).coordinates, ElementsAre(1.25, 2));
  }
  for (auto const* text : {"1,250;2", "1.250,2", "1.250;2.0", "1.2500;2"}) {
    EXPECT_THAT(read(text), ElementsAre(1.25, 2));
  }
}

TEST(Points, WhatIsPassedOverIsNoted) {
  EXPECT_THAT(parse("x,y\nmm,mm\n1,1\n").notes, ElementsAre(HasSubstr("p.csv:2: taken as units")));
  EXPECT_THAT(parse("x,y\n# a, b\n1,1\n").notes, testing::IsEmpty());
  EXPECT_THAT(parse("id,x,y\n#1,0,0\nB,1,1\n").notes,
              testing::Contains(HasSubstr("p.csv:2: rows that start with #")));
  EXPECT_THAT(parse("Probes\n1,1\n").notes, ElementsAre("p.csv:1: taken as a title"));
  EXPECT_THAT(parse("t,x,y\n0,1,1\n").notes, ElementsAre("p.csv:1: the column \"t\" is not used"));
}

TEST(Points, ThoseOutsideTheDomainAreNamed) {
  EXPECT_THAT([] { parse("x,y\n0,3\n2,2\n-2.5,0\n"); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("p.csv:2:"), HasSubstr("p.csv:4:"),
                                              HasSubstr("x2 = 3 is not in [-2, 2]"),
                                              HasSubstr("(2 of 3)"))));
  auto const ball = Domain::ball({0, 0}, 4.5);
  EXPECT_THAT([&] { parse_points("3,4", "p.csv", ball); },
              ThrowsMessage<InputError>(HasSubstr("5 from the centre")));
}

TEST(Points, ASpreadsheetsByteOrderMarkAndLineEndsAreRead) {
  TemporaryFolder const folder;
  folder.write("p.csv", "\xEF\xBB\xBFy;x\r\n1,5;2\r\n");
  EXPECT_THAT(read_points(folder / "p.csv", cube(2)).coordinates, ElementsAre(2, 1.5));
}

}  // namespace
}  // namespace ekeland
