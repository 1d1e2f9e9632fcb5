// The input is a point file in any encoding. It is read for one, two and three dimensions.

#include "ekeland/io/points.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ekeland/io/text.hpp"
#include "io/deck/unicode.hpp"
#include "target.hpp"

namespace ekeland::fuzz {
namespace {

void check_message(std::string_view message) {
  require(starts_with(message, "points"), "the file is named", message);
  require(is_utf8(message), "the message is UTF-8", message);
}

void check_table(std::string const& text, Domain const& domain) {
  auto const read = [&](std::string const& table) { return parse_points(table, "points", domain); };
  auto const points = unless_refused([&] { return read(text); }, check_message);
  if (!points) return;
  for (auto const& note : points->notes) check_message(note);

  auto const& x = points->coordinates;
  auto const d = static_cast<std::size_t>(domain.dimension());
  auto const lines = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) + 1;
  require(!x.empty() && x.size() % d == 0 && x.size() <= d * lines, "a line is at most one point");
  std::string plain;
  for (std::size_t i = 0; i < x.size(); i += d) {
    require(domain.contains(&x[i]), "the points are in the domain");
    plain += fmt::format("{}\n", fmt::join(&x[i], &x[i] + d, ","));
  }
  require(read(plain).coordinates == x, "the points read back from plain CSV", plain);
  require(read("\n" + text + "\n\n").coordinates == x, "blank lines change nothing");
}

void check(std::string_view bytes) {
  auto const text = unless_refused(
      [&] { return decode_text(bytes); },
      [](auto message) { require(starts_with(message, "this is not text"), "a cause", message); });
  if (!text) return;
  require(is_utf8(*text) && text->find('\r') == std::string::npos, "the text is plain UTF-8");
  check_table(*text, Domain::box({-5}, {5}));
  check_table(*text, Domain::box({-5000, -5000}, {5000, 5000}));
  check_table(*text, Domain::ball({0, 0, 1}, 10));
}

}  // namespace
}  // namespace ekeland::fuzz

extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size) {
  ekeland::fuzz::check(ekeland::fuzz::as_text(data, size));
  return 0;
}
