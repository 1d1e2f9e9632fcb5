#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "decks.hpp"
#include "ekeland/io/text.hpp"

namespace ekeland::test {
namespace {

using testing::HasSubstr;

std::filesystem::path const project = EKELAND_SOURCE_DIR;

TEST(DeckInputs, EachReadsAndRoundTrips) {
  int count = 0;
  for (auto const& file : std::filesystem::directory_iterator(project / "inputs")) {
    if (file.path().extension() != ".yaml" && file.path().extension() != ".xml") continue;
    SCOPED_TRACE(file.path());
    Deck const deck = read_deck(file.path());
    EXPECT_EQ(deck.name, file.path().stem());
    EXPECT_THAT(deck.warnings, testing::IsEmpty());
    expect_round_trip(deck);
    ++count;
  }
  EXPECT_GE(count, 6);
}

TEST(DeckInputs, XmlEqualsYaml) {
  Deck const xml = read_deck(project / "inputs/paper-2d.xml");
  Deck const yaml = read_deck(project / "inputs/paper-2d.yaml");
  EXPECT_EQ(describe(xml), describe(yaml));
  EXPECT_EQ(xml.resolved, yaml.resolved);
}

TEST(DeckInputs, ThePapersSettingsAreTheDefaults) {
  for (std::string const name : {"2d", "3d", "5d", "7d-width60", "7d-width100"}) {
    Deck const deck = read_deck(project / "inputs" / ("paper-" + name + ".yaml"));
    auto expected = MinimaxOptions::for_dimension(name[0] - '0');
    if (name == "7d-width100") expected.primal.width = 100;
    EXPECT_EQ(describe(deck.solver.minimax), describe(expected)) << name;
    // The centre plane would show zero.
    EXPECT_GT(std::abs(deck.problem.initial_condition(0, deck.slices.at(0).through.data())), 0.95)
        << name;
  }
}

TEST(DeckInputs, NamesAFileThatCannotBeRead) {
  EXPECT_THAT(input_error([] { read_deck(project / "absent.yaml"); }),
              HasSubstr("absent.yaml: cannot open"));
  EXPECT_THAT(input_error([] { read_deck(project / "inputs"); }),
              HasSubstr("inputs: this is a directory"));
  EXPECT_THAT(input_error([] { read_text_file(project / "inputs/paper-2d.xml", 100); }),
              HasSubstr("larger than the limit of 100 bytes"));
}

TEST(DeckDocs, TheReferenceIsUpToDate) {
  auto const path = project / "docs/deck-reference.md";
  if (std::getenv("EKELAND_UPDATE_DOCS") != nullptr) std::ofstream(path) << deck_reference();
  EXPECT_EQ(read_text_file(path, 1 << 20), deck_reference())
      << "Run this test with EKELAND_UPDATE_DOCS=1 to renew the page.";
}

TEST(DeckDocs, TheExampleReads) {
  auto const page = read_text_file(project / "docs/deck.md", 1 << 20);
  auto const begin = page.find('\n', page.find("```yaml"));
  Deck const deck = parse_deck(page.substr(begin, page.find("```", begin) - begin), "deck.md");
  EXPECT_THAT(deck.slices.at(0).axes, testing::ElementsAre(0, 2));
}

}  // namespace
}  // namespace ekeland::test
