// The input is a deck in YAML or XML, followed by any number of lines "--set KEY=VALUE".

#include "ekeland/io/deck.hpp"

#include "io/deck/unicode.hpp"
#include "target.hpp"

namespace ekeland::fuzz {
namespace {

void check_message(std::string_view message) {
  require(starts_with(message, "deck:") || starts_with(message, "--set"), "the place is named",
          message);
  require(is_utf8(message), "the message is UTF-8", message);
}

void check_slice(Slice const& slice, Domain const& domain) {
  std::filesystem::path const file = slice.name + ".pvd";
  require(file == file.filename() && slice.name[0] != '.' && is_utf8(slice.name) &&
              slice.name.find('\0') == std::string::npos,
          "a slice names a file in the output folder", slice.name);
  require(domain.contains(slice.through.data()), "a slice meets the domain");
  require(slice.axes.size() == slice.resolution.size(), "each axis has a resolution");
  for (int const axis : slice.axes) require(axis >= 0 && axis < domain.dimension(), "axes exist");
}

void check_probe(Probe const& probe, Domain const& domain) {
  require(probe.name.find_first_of("=+-@") != 0 && probe.name.find('\n') == std::string::npos &&
              is_utf8(probe.name),
          "the name of a probe is one cell of text", probe.name);
  require(domain.contains(probe.point.data()), "a probe is in the domain");
}

void check_reads_back(Deck const& deck) {
  auto const again = unless_refused(
      [&] { return parse_deck(deck.resolved, "resolved"); },
      [](auto message) { require(false, "the resolved deck is accepted", message); });
  if (!again) return;
  require(again->resolved == deck.resolved, "the resolved deck resolves to itself", deck.resolved);
  require(again->warnings.empty(), "the resolved deck has no idle key", deck.resolved);
  auto const& a = deck.problem;
  auto const& b = again->problem;
  require(a.final_time == b.final_time && a.capacity == b.capacity &&
              a.domain.lower() == b.domain.lower() && a.domain.upper() == b.domain.upper() &&
              a.initial_condition.text() == b.initial_condition.text() &&
              deck.solver.seed == again->solver.seed &&
              deck.solver.output_times == again->solver.output_times,
          "the resolved deck has the same values", deck.resolved);
}

void check(std::string_view text) {
  constexpr std::string_view flag = "\n--set ";
  std::vector<std::string> overrides;
  for (auto at = text.rfind(flag); at != text.npos; at = text.rfind(flag)) {
    overrides.emplace(overrides.begin(), text.substr(at + flag.size()));
    text = text.substr(0, at);
  }
  auto const deck =
      unless_refused([&] { return parse_deck(text, "deck", overrides); }, check_message);
  if (!deck) return;
  for (Slice const& slice : deck->slices) check_slice(slice, deck->problem.domain);
  for (Probe const& probe : deck->probes) check_probe(probe, deck->problem.domain);
  check_reads_back(*deck);
}

}  // namespace
}  // namespace ekeland::fuzz

extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size) {
  ekeland::fuzz::check(ekeland::fuzz::as_text(data, size));
  return 0;
}
