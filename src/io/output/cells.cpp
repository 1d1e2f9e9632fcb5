#include "cells.hpp"

#include <algorithm>
#include <charconv>

namespace ekeland {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool may_separate(char c) { return is_blank(c) || c == ',' || c == ';'; }

// The line with a letter for each quoted character, which can be no delimiter. A quote within a
// cell, as in 5" pipe, opens nothing.
std::string mask_quotes(std::string_view line) {
  std::string masked(line);
  for (auto open = line.find('"'); open != line.npos; open = line.find('"', open + 1)) {
    if (open > 0 && !may_separate(line[open - 1])) continue;
    auto close = line.find('"', open + 1);
    while (close != line.npos && line.substr(close, 2) == "\"\"") close = line.find('"', close + 2);
    if (close == line.npos) break;
    std::fill_n(masked.data() + open, close - open, 'q');
    open = close;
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

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

char guess_delimiter(std::string_view line) {
  auto const masked = mask_quotes(trimmed(line));
  auto const has = [&](char const* part) { return masked.find(part) != std::string::npos; };
  if (has(";")) return ';';
  if (has("\t") && !has(",\t") && !has("\t,")) return '\t';
  // "0,5 0,25" is two numbers with decimal commas, where "0, 5" is two with none.
  if (has(",") && !(has(" ") && commas_are_between_digits(masked))) return ',';
  return blanks;
}

bool starts_with_spreadsheet_error(std::string_view line) {
  line = trimmed(line);
  auto const cell = line.substr(0, line.find_first_of(",; \t"));
  if (cell == "#N/A" || cell == "#N/D" || cell == "#NV") return true;
  auto const is_lower_case = [](char c) { return c >= 'a' && c <= 'z'; };
  return cell.size() > 3 && cell[0] == '#' && (cell.back() == '!' || cell.back() == '?') &&
         std::none_of(cell.begin(), cell.end(), is_lower_case);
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
