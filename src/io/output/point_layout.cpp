#include "point_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <numeric>
#include <optional>

#include "cells.hpp"
#include "io/deck/strings.hpp"

namespace ekeland {
namespace {

// A wrong file is refused early, and not with a note for each of its lines.
constexpr std::size_t max_titles = 100;
constexpr std::size_t max_line_bytes = std::size_t{1} << 20U;

// The coordinate, counted from 1, that a column name such as "x2", "X_2", "x[2]" or "y (m)" means.
std::optional<std::size_t> coordinate_named(std::string_view cell) {
  std::string name;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    char const c = cell[i];
    bool const indexed = i + 1 < cell.size() && cell[i + 1] >= '0' && cell[i + 1] <= '9';
    if (c == '/' || ((c == '[' || c == '(') && (i != 1 || !indexed))) break;
    if (std::string_view("_ []()").find(c) != std::string_view::npos) continue;
    name += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  if (name == "x" || name == "y" || name == "z") return 1 + (name[0] - 'x');
  if (name.size() < 2 || name[0] != 'x') return std::nullopt;
  std::size_t index = 0;
  char const* const end = name.data() + name.size();
  auto const result = std::from_chars(name.data() + 1, end, index);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return index;
}

// A line split by its own delimiter, since a title or a header need not use that of the rows.
struct Reading {
  char delimiter = blanks;
  Cells cells;
  std::size_t numbers = 0;
  std::size_t coordinates = 0;
  bool starts_with_word = false;
};

Reading reading_of(Line const& line) {
  // NumPy writes its header as a comment.
  auto const text = line.is_comment() ? trimmed(trimmed(line.text).substr(1)) : line.text;
  Reading reading;
  reading.delimiter = guess_delimiter(text);
  for (auto const& cell : split_cells(text, reading.delimiter)) {
    bool const is_unit = reading.delimiter == blanks && cell.find_first_of("[(") == 0;
    if (!is_unit) reading.cells.push_back(cell);
    if (parse_number(cell)) ++reading.numbers;
    if (coordinate_named(cell)) ++reading.coordinates;
  }
  auto& cells = reading.cells;
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  reading.starts_with_word =
      !cells.empty() && !parse_number(cells[0]) && cells[0].find_first_of("+-.0123456789") != 0;
  return reading;
}

// "Points along x" mentions a coordinate, but is a title.
bool is_header(Reading const& line, std::size_t dimension, std::size_t row_width) {
  if (line.coordinates == 0 || line.numbers > 0) return false;
  if (line.delimiter != blanks || 2 * line.coordinates >= line.cells.size()) return true;
  return line.coordinates >= dimension && line.cells.size() == row_width;
}

bool is_surely_a_row(Reading const& line, std::size_t dimension) {
  return line.numbers >= dimension &&
         (line.delimiter != blanks || line.numbers == line.cells.size());
}

// Of several in a row the last counts, being nearest to the numbers.
std::optional<std::size_t> find_header(PointFile const& file, std::size_t dimension) {
  auto const row_width = reading_of(file.lines.back()).cells.size();
  std::optional<std::size_t> header;
  std::size_t titles = 0;
  for (std::size_t i = 0; i < file.lines.size() && titles <= max_titles; ++i) {
    auto const line = reading_of(file.lines[i]);
    bool const comment = file.lines[i].is_comment();
    if (!comment) ++titles;
    if (is_header(line, dimension, row_width)) {
      if (!comment || !header || file.lines[*header].is_comment()) header = i;
    } else if (!comment && (header || is_surely_a_row(line, dimension))) {
      break;
    }
  }
  return header;
}

std::size_t skip_comments(PointFile const& file, std::size_t index) {
  while (index < file.lines.size() && file.lines[index].is_comment()) ++index;
  if (index == file.lines.size()) {
    throw InputError(file.name + " holds no points; write the coordinates of one on each line");
  }
  return index;
}

void assign_columns(PointFile const& file, Line const& line, Cells const& names,
                    PointLayout& layout) {
  auto const dimension = layout.columns.size();
  auto const absent = names.size();
  std::fill(layout.columns.begin(), layout.columns.end(), absent);
  for (std::size_t column = 0; column < names.size(); ++column) {
    auto const& name = names[column];
    auto const coordinate = coordinate_named(name);
    if (!coordinate) {
      layout.notes.push_back(file.locate(line, fmt::format("the column \"{}\" is not used", name)));
    } else if (*coordinate < 1 || *coordinate > dimension) {
      throw file.error(line, fmt::format("\"{}\" is no coordinate of this problem, which has x1 to "
                                         "x{}; remove or rename the column",
                                         name, dimension));
    } else if (layout.columns[*coordinate - 1] != absent) {
      throw file.error(line, fmt::format("two columns name x{}; remove one", *coordinate));
    } else {
      layout.columns[*coordinate - 1] = column;
    }
  }
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    if (layout.columns[axis] != absent) continue;
    throw file.error(line, fmt::format("the header has no column x{}; the problem needs x1 to x{}",
                                       axis + 1, dimension));
  }
}

// Such as "m,m" or "[mm];[mm]". A row of "n/a" has the same looks, so the user gets a note.
bool may_be_units(Line const& line, Reading const& names) {
  auto const has = [&](char const* characters) {
    return line.text.find_first_of(characters) != std::string_view::npos;
  };
  return !has("0123456789#") && reading_of(line).numbers == 0 &&
         split_cells(line.text, names.delimiter).size() == names.cells.size();
}

PointLayout named_layout(PointFile const& file, std::size_t header, std::size_t dimension) {
  auto const names = reading_of(file.lines[header]);
  PointLayout layout;
  layout.has_header = true;
  layout.width = names.cells.size();
  layout.columns.resize(dimension);
  assign_columns(file, file.lines[header], names.cells, layout);
  layout.first_row = skip_comments(file, header + 1);
  if (auto const& line = file.lines[layout.first_row]; may_be_units(line, names)) {
    layout.notes.push_back(file.locate(line, "taken as units, which are not converted"));
    layout.first_row = skip_comments(file, layout.first_row + 1);
  }
  auto const row = file.lines[layout.first_row].text;
  // A header of one column settles that a comma below it is a decimal mark.
  bool const fits = layout.width == 1 || split_cells(row, names.delimiter).size() == layout.width;
  layout.delimiter = fits && (names.delimiter != blanks || layout.width == 1)
                         ? names.delimiter
                         : guess_delimiter(row);
  return layout;
}

// Whatever could be a faulty row is left to be refused as one.
bool is_title(Reading const& line, std::size_t dimension) {
  if (!line.starts_with_word) return false;
  return line.numbers == 0 || (line.delimiter == blanks && line.cells.size() != dimension);
}

PointLayout positional_layout(PointFile const& file, std::size_t dimension) {
  PointLayout layout;
  layout.width = dimension;
  layout.columns.resize(dimension);
  std::iota(layout.columns.begin(), layout.columns.end(), 0);
  for (auto i = skip_comments(file, 0);; i = skip_comments(file, i + 1)) {
    auto const& line = file.lines[i];
    auto const reading = reading_of(line);
    layout.first_row = i;
    layout.delimiter = reading.delimiter;
    // Only one line that holds a number can pass for a title.
    bool const last = i + 1 == file.lines.size();
    if (!is_title(reading, dimension) || (reading.numbers > 0 && (last || !layout.notes.empty()))) {
      return layout;
    }
    if (reading.delimiter != blanks && reading.cells.size() == dimension) {
      throw file.error(line, fmt::format("the columns \"{}\" name no coordinates; call them x1 to "
                                         "x{}, or put # before this line to take them in order",
                                         fmt::join(reading.cells, "\", \""), dimension));
    }
    if (layout.notes.size() == max_titles) {
      throw file.error(line, fmt::format("no point comes within {} lines of text; check that this "
                                         "is the right file, or start those lines with #",
                                         max_titles));
    }
    layout.notes.push_back(file.locate(line, "taken as a title"));
  }
}

}  // namespace

bool Line::is_comment() const {
  return trimmed(text).substr(0, 1) == "#" && !starts_with_spreadsheet_error(text);
}

std::string PointFile::locate(Line const& line, std::string const& message) const {
  return fmt::format("{}:{}: {}", name, line.number, message);
}

// Spreadsheets write an empty row as a line of delimiters.
PointFile filled_lines(std::string_view text, std::string const& file_name) {
  PointFile file{file_name, {}};
  for (std::size_t number = 1; !text.empty(); ++number) {
    Line const line{number, text.substr(0, text.find('\n'))};
    if (line.text.size() > max_line_bytes) {
      throw file.error(line, fmt::format("the line is longer than the limit of {} bytes; write "
                                         "each row on a line of its own",
                                         max_line_bytes));
    }
    if (line.text.find_first_not_of(" \t,;") != std::string_view::npos) file.lines.push_back(line);
    text.remove_prefix(std::min(line.text.size() + 1, text.size()));
  }
  return file;
}

bool may_have_thousands(std::string_view cell) {
  if (cell[0] == '+' || cell[0] == '-') cell.remove_prefix(1);
  auto const mark = cell.find_first_of(".,");
  return mark >= 1 && mark <= 3 && cell[0] != '0' && cell.size() == mark + 4 &&
         deck::is_digits(cell.substr(mark + 1));
}

PointLayout find_layout(PointFile const& file, std::size_t dimension) {
  auto const header = file.lines.empty() ? std::nullopt : find_header(file, dimension);
  return header ? named_layout(file, *header, dimension) : positional_layout(file, dimension);
}

}  // namespace ekeland
