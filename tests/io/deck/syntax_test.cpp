#include <random>

#include "decks.hpp"
#include "ekeland/io/text.hpp"

namespace ekeland::test {
namespace {

using testing::HasSubstr;

std::string replaced(std::string const& text, char from, std::string const& to) {
  std::string result;
  for (char const c : text) result += c == from ? to : std::string(1, c);
  return result;
}

std::string utf16(std::string const& latin1, bool is_big_endian) {
  std::string bytes;
  for (char const c : latin1) bytes += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(Text, EveryEncodingGivesUtf8) {
  std::string const latin1 = "# N\xFCrnberg\r\nb\rc\n";
  for (auto const& bytes :
       {latin1, std::string("\xEF\xBB\xBF# Nürnberg\r\nb\nc\r"), utf16(latin1, false),
        utf16(latin1, true), "\xFF\xFE" + utf16(latin1, false), "\xFE\xFF" + utf16(latin1, true)}) {
    EXPECT_EQ(decode_text(bytes), "# Nürnberg\nb\nc\n");
  }
  EXPECT_EQ(decode_text("\x93\x80\x94"), "“€”");
  EXPECT_EQ(decode_text("\x84gro\xDF\x93\nFläche\n\x81!"), "„groß“\nFläche\n\uFFFD!");
  EXPECT_EQ(decode_text(""), "");
}

TEST(Text, RefusesWhatIsNotText) {
  for (auto const& bytes :
       {std::string("PK\x03\x04"), std::string("\xFF\xFEx"), std::string(64, '\0')}) {
    EXPECT_THAT(input_error([&] { decode_text(bytes); }), HasSubstr("not text"));
  }
}

TEST(DeckSyntax, AllSpellingsGiveOneDeck) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long decks span several literals.
  std::vector<std::string> const spellings{
      "\xEF\xBB\xBF# κ ∇u\n" + square,
      "\xFF\xFE" + utf16(replaced(square, '\n', "\r\n"), false),
      replaced(square, '\n', "\r"),
      square.substr(0, square.size() - 1),
      "%YAML 1.1\n---\n" + square + "...\n",
      square + "Solver:\nOutput:\n---\n",
      "My Deck:\n  " + replaced(square, '\n', "\n  "),
      "Problem:\n  " + replaced(square, '\n', "\n  "),
      "Problem:\n\tDimension:\t2\n\tDomain:\n\t\tLower: 0\n\t\tUpper: 1\n\tFinal Time: 1\t# it's "
      "[s\n\tInitial Condition: x*y",
      "PROBLEM :\n dimension:2.0\n domain: {shape: box, lower:0,upper: [1,1]}\n final_time: 1\n "
      "Initial   Condition :  x*y ",
      "Problem: {Dimension: 2, Domain: {Lower: 0, Upper: &one 1}, Final Time: *one,\n  Initial "
      "Condition: x[1]*max(y, 0)}",
      "Problem:\n  Dimension:\u00A02\n  Domain: {Lower: 1 − 1, Upper: ‘1’}\n  Final Time: 10e–1\n  "
      "Initial Condition: “x*y”",
      "Problem:\n  Dimension: 2\n  Domain:\n    Lower: 0\n    Upper:\n    - 1\n    - max(0, 1)\n  "
      "Final Time: +1\n  Initial Condition: x\n    *x[2]",
      R"xml(<?xml version="1.0"?><ParameterList><ParameterList name="Problem">
        <Parameter name="Dimension" type="int" value="2e0" isUsed="true"/>
        <ParameterList name="Domain"><Parameter name="Lower" type="int" value="0"/>
        <Parameter name="Upper" type="Array(string)" value="{1, max(0, 1)}"/></ParameterList>
        <Parameter name="Final Time" value="1"/>
        <Parameter name="Initial Condition" value="x*y*(1 &lt; 2)"/>
        </ParameterList><Validators/></ParameterList>)xml"};
  // NOLINTEND(bugprone-suspicious-missing-comma)
  auto const expected = describe(read_any(square));
  for (auto const& text : spellings) {
    SCOPED_TRACE(text);
    ASSERT_EQ(error_in(text), "no error");
    EXPECT_EQ(describe(read_any(text)), expected);
    expect_round_trip(read_any(text));
  }
}

TEST(DeckSyntax, CommasNeedNoSpaceWhereNothingIsInDoubt) {
  Deck const deck =
      read_any(minimax_square +
                   "  Dual: {Learning Rate: [1e-5,1e-6], Schedule: [3]}\n"
                   "Output: {Times: [0,1,2,3], Slices: {a: {Axes: [1,2], Through: [0,1]}}}",
               {"Problem/Final Time=3"});
  EXPECT_THAT(deck.solver.minimax.dual.learning_rate.rates, testing::ElementsAre(1e-5, 1e-6));
  EXPECT_THAT(deck.solver.output_times, testing::ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(deck.slices.at(0).through, testing::ElementsAre(0, 1));
}

TEST(DeckSyntax, RefusesBeyondTheLimits) {
  std::string aliases = "a0: &a0 [1, 1]\n";
  for (int i = 1; i < 12; ++i) {
    aliases += fmt::format("a{0}: &a{0} [{1}]\n", i,
                           replaced("#########", '#', fmt::format("*a{}, ", i - 1)));
  }
  EXPECT_THAT(error_in(aliases), HasSubstr("aliases expanded"));
  EXPECT_THAT(error_in("a: &a [*a]"), HasSubstr("contains it"));
  EXPECT_THAT(error_in(square + std::string(2 << 20, '#')), HasSubstr("larger than the limit"));
  EXPECT_THAT(error_in("[" + replaced(std::string(400000, '#'), '#', "1,")),
              HasSubstr("keys and values"));
  for (std::string const opening : {"[", "{a: ", "- ", "? "}) {
    EXPECT_THAT(error_in(replaced(std::string(50000, '#'), '#', opening)), HasSubstr("nested"))
        << opening;
  }
  std::string const many(20000, '#');
  EXPECT_THAT(
      error_in(replaced(many, '#', "<ParameterList>") + replaced(many, '#', "</ParameterList>")),
      HasSubstr("nested"));
}

// Any other exception fails the test.
TEST(DeckSyntax, ADamagedDeckReadsBackOrGetsALine) {
  std::string const intact =
      minimax_square +
      "  Dual: {Learning Rate: [1, 2], Schedule: 3}\nOutput: {Slices: {a: {Axes: [x]}}}\n";
  std::string const alphabet = " \t\n:,-[]{}()'\"#&*!|>?%/\\<~1ex";
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    auto text = intact;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      auto const at = random() % text.size();
      auto const removed = random() % 3;
      text.replace(at, removed, 1, alphabet[random() % alphabet.size()]);
    }
    SCOPED_TRACE(text);
    if (auto const error = error_in(text); error == "no error") {
      expect_round_trip(read_any(text));
    } else {
      EXPECT_THAT(error, testing::ContainsRegex("^deck.yaml:[1-9][0-9]*: .*; "));
    }
  }
}

}  // namespace
}  // namespace ekeland::test
