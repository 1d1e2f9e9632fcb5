// The input is a table in any encoding.

#include <algorithm>
#include <cmath>

#include "ekeland/expression/expression.hpp"
#include "ekeland/io/text.hpp"
#include "io/deck/strings.hpp"
#include "io/deck/table_file.hpp"
#include "io/deck/unicode.hpp"
#include "target.hpp"

namespace ekeland::fuzz {
namespace {

void check_message(std::string_view message) {
  require(starts_with(message, "table"), "the file is named", message);
  require(is_utf8(message), "the message is UTF-8", message);
}

void check(std::string_view bytes) {
  auto const text = unless_refused([&] { return decode_text(bytes); }, [](auto /*message*/) {});
  if (!text) return;
  auto const read = [](std::string const& rows) { return deck::parse_table("k", rows, "table"); };
  auto const found = unless_refused([&] { return read(*text); }, check_message);
  if (!found) return;
  auto const& table = *found;
  require(table->values().size() <=
              static_cast<std::size_t>(std::count(text->begin(), text->end(), '\n')) + 1,
          "a line is at most one row");
  auto const rows = deck::rows_of(*table);
  require(deck::rows_of(*read(deck::joined(rows, "\n"))) == rows, "the rows read back");

  Scope scope;
  scope.dimension = LookupTable::most_arguments;
  scope.tables["k"] = table;
  std::vector<double> corner;
  bool is_in_range = std::all_of(table->values().begin(), table->values().end(),
                                 [](double value) { return std::abs(value) < 1e300; });
  for (auto const& axis : table->axes()) {
    corner.push_back(axis.knots.back());
    is_in_range = is_in_range && std::isfinite(axis.knots.back() - axis.knots.front());
  }
  char const* const calls[] = {"k(x)", "k(x, y)", "k(x, y, z)"};
  require(!is_in_range || Expression::parse(calls[corner.size() - 1], scope)(0, corner.data()) ==
                              table->values().back(),
          "the last row is reproduced");
}

}  // namespace
}  // namespace ekeland::fuzz

extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size) {
  ekeland::fuzz::check(ekeland::fuzz::as_text(data, size));
  return 0;
}
