#include "cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace ekeland {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_blank(char c) { return c == ' ' || c == '\t'; }

// The line with a letter for each quoted character, which can be no delimiter.
std::string mask_quotes(std::string_view line) {
  std::string masked(line);
  bool quoted = false;
  for (char& c : masked) {
    if (c == '"') quoted = !quoted;
    if (quoted) c = 'q';
  }
  return masked;
}

bool commas_are_between_digits(std::string_view line) {
  for (auto at = line.find(','); at != std::string_view::npos; at = line.find(',', at + 1)) {
    if (at == 0 || at + 1 == line.size()) return false;
    if (!is_digit(line[at - 1]) || !is_digit(line[at + 1])) return false;
  }
  return true;
}

std::string unquoted(std::string_view cell) {
  cell = trimmed(cell);
  bool const quoted =
      cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'');
  return std::string(quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell);
}

}  // namespace

std::string plain_punctuation(std::string_view text) {
  static constexpr std::array<std::pair<std::string_view, char>, 9> replacements{{
      {"\u2212", '-'},
      {"\u2013", '-'},
      {"\u201C", '"'},
      {"\u201D", '"'},
      {"\u201E", '"'},
      {"\u2018", '\''},
      {"\u2019", '\''},
      {"\u00A0", ' '},
      {"\u202F", ' '},
  }};
  auto const next = [](std::string_view rest) -> std::pair<std::string_view, char> {
    for (auto const& entry : replacements) {
      if (rest[0] == entry.first[0] && rest.substr(0, entry.first.size()) == entry.first) {
        return entry;
      }
    }
    return {rest.substr(0, 1), rest[0]};
  };
  std::string plain;
  while (!text.empty()) {
    auto const [from, to] = next(text);
    plain += to;
    text.remove_prefix(from.size());
  }
  return plain;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

char guess_delimiter(std::string_view line) {
  auto const masked = mask_quotes(trimmed(line));
  auto const has = [&](char const* part) { return masked.find(part) != std::string::npos; };
  if (has(";")) return ';';
  if (has("\t") && !has(",\t")) return '\t';
  // "0,5 0,25" is two numbers with decimal commas, where "0, 5" is two with none.
  if (has(",") && !(has(" ") && commas_are_between_digits(masked))) return ',';
  return blanks;
}

Cells split_cells(std::string_view line, char delimiter) {
  auto const masked = mask_quotes(line);
  Cells cells;
  std::size_t start = 0;
  for (std::size_t end = 0; end <= line.size(); ++end) {
    bool const ends = end == line.size() ||
                      (delimiter == blanks ? is_blank(masked[end]) : masked[end] == delimiter);
    if (!ends) continue;
    if (delimiter != blanks || end > start)
      cells.push_back(unquoted(line.substr(start, end - start)));
    start = end + 1;
  }
  return cells;
}

std::optional<double> parse_number(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  std::replace_if(
      cell.begin(), cell.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
  bool const plus = cell.size() > 1 && cell[0] == '+' && cell[1] != '-';
  char const* const end = cell.data() + cell.size();
  double value = 0;
  auto const result = std::from_chars(cell.data() + (plus ? 1 : 0), end, value);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

}  // namespace ekeland
