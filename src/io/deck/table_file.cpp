#include "io/deck/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "ekeland/io/text.hpp"
#include "io/deck/file.hpp"
#include "io/deck/strings.hpp"
#include "io/output/cells.hpp"
#include "io/output/point_layout.hpp"

namespace ekeland::deck {
namespace {

constexpr std::size_t max_table_bytes = std::size_t{16} << 20U;

struct TableRow {
  Line line;
  std::vector<double> numbers;
};

Cells filled_cells(Line const& line, char delimiter) {
  auto cells = split_cells(line.text, delimiter);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

// A title, a header or a line of units. Whatever could be a faulty row is left to be refused.
bool is_heading(Line const& line) {
  char const delimiter = guess_delimiter(line.text);
  auto const cells = filled_cells(line, delimiter);
  auto const numbers = std::count_if(
      cells.begin(), cells.end(), [](auto const& cell) { return parse_number(cell).has_value(); });
  if (cells.empty() || starts_with_spreadsheet_error(line.text)) return cells.empty();
  if (numbers == 0) return cells[0].find_first_of("+-.0123456789") != 0;
  return delimiter == blanks && !parse_number(cells[0]) &&
         static_cast<std::size_t>(2 * numbers) < cells.size();
}

class TableRowReader {
 public:
  TableRowReader(PointFile const& file, Line const& first)
      : file_(file),
        delimiter_(guess_delimiter(first.text)),
        width_(filled_cells(first, delimiter_).size()) {
    if (width_ >= 2 && width_ <= LookupTable::most_arguments + 1) return;
    throw file.error(
        first,
        fmt::format("the row has {} column{}; give one to three arguments, and then the value",
                    width_, width_ == 1 ? "" : "s"));
  }

  TableRow read(Line const& line) {
    auto const cells = filled_cells(line, delimiter_);
    if (cells.size() != width_) {
      throw file_.error(line, fmt::format("the row has {} values, but the first has {}; give every "
                                          "value, with one delimiter throughout",
                                          cells.size(), width_));
    }
    TableRow row{line, {}};
    for (auto const& cell : cells) row.numbers.push_back(number(line, cell));
    return row;
  }

  // For when all rows are read.
  void refuse_doubtful_thousands() const {
    if (doubt_ && !is_mark_settled_) throw InputError(*doubt_);
  }

 private:
  double number(Line const& line, std::string const& cell) {
    auto const value = parse_number(cell);
    if (!value || !std::isfinite(*value))
      throw file_.error(line,
                        fmt::format("\"{}\" is no finite number; write one such as 0.25 or 1e-3",
                                    abridged(cell)));
    auto const mark = cell.find_first_of(".,");
    if (mark == std::string::npos) return *value;
    if (decimal_mark_ != 0 && cell[mark] != decimal_mark_) {
      throw file_.error(line, fmt::format("\"{}\" has a '{}' where earlier numbers have a '{}'; "
                                          "use one decimal mark and no thousands separator",
                                          abridged(cell), cell[mark], decimal_mark_));
    }
    decimal_mark_ = cell[mark];
    // Semicolons go with decimal commas, and other delimiters with decimal points.
    is_mark_settled_ = is_mark_settled_ || (decimal_mark_ == ',') == (delimiter_ == ';') ||
                       !may_have_thousands(cell);
    if (!doubt_)
      doubt_ =
          file_.locate(line, fmt::format("\"{0}\" may mean {1} or {2:.0f}; write {2:.0f} without a "
                                         "thousands separator, or {0}0 for the decimal",
                                         abridged(cell), *value, 1000 * *value));
    return *value;
  }

  PointFile const& file_;
  char delimiter_;
  std::size_t width_;
  char decimal_mark_ = 0;
  bool is_mark_settled_ = false;
  std::optional<std::string> doubt_;
};

std::vector<TableRow> table_rows(PointFile const& file) {
  std::vector<TableRow> rows;
  std::optional<TableRowReader> reader;
  for (Line const& line : file.lines) {
    if (line.is_comment() || (!reader && is_heading(line))) continue;
    if (rows.size() == max_table_rows)
      throw file.error(line,
                       fmt::format("the table has more than {} rows; thin it out", max_table_rows));
    if (!reader) reader.emplace(file, line);
    rows.push_back(reader->read(line));
  }
  if (!reader)
    throw InputError(file.name +
                     " holds no rows; write the arguments and then the value on each line");
  reader->refuse_doubtful_thousands();
  return rows;
}

LookupTable::Axis axis_of(PointFile const& file, std::vector<TableRow> const& rows,
                          std::size_t column) {
  LookupTable::Axis axis;
  auto& knots = axis.knots;
  for (TableRow const& row : rows) knots.push_back(row.numbers[column]);
  auto const place = [&](auto knot) {
    return fmt::format("{}:{}", file.name, rows[knot - knots.begin()].line.number);
  };
  axis.first_place = place(std::min_element(knots.begin(), knots.end()));
  axis.last_place = place(std::max_element(knots.begin(), knots.end()));
  std::sort(knots.begin(), knots.end());
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  return axis;
}

// From the slowest to the fastest, by how long each keeps its first value.
std::vector<std::size_t> columns_by_pace(std::vector<TableRow> const& rows) {
  std::vector<std::size_t> columns(rows[0].numbers.size() - 1);
  std::iota(columns.begin(), columns.end(), 0);
  auto const first_change = [&](std::size_t column) {
    return std::find_if(rows.begin(), rows.end(), [&](TableRow const& row) {
      return row.numbers[column] != rows[0].numbers[column];
    });
  };
  std::stable_sort(columns.begin(), columns.end(),
                   [&](auto a, auto b) { return first_change(a) > first_change(b); });
  return columns;
}

// The arguments of a row of the whole grid, in which the columns run at the given paces.
std::vector<double> grid_point(std::vector<LookupTable::Axis> const& axes,
                               std::vector<std::size_t> const& columns, std::size_t row) {
  std::vector<double> point(axes.size());
  for (auto column = columns.rbegin(); column != columns.rend(); ++column) {
    auto const& knots = axes[*column].knots;
    point[*column] = knots[row % knots.size()];
    row /= knots.size();
  }
  return point;
}

std::vector<double> arguments_of(TableRow const& row) {
  return {row.numbers.begin(), row.numbers.end() - 1};
}

void check_grid(PointFile const& file, std::vector<TableRow> const& rows,
                std::vector<LookupTable::Axis> const& axes) {
  auto const columns = columns_by_pace(rows);
  auto const key_of = [&](TableRow const& row) {
    std::vector<double> key;
    key.reserve(columns.size());
    for (std::size_t const column : columns) key.push_back(row.numbers[column]);
    return key;
  };
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (key_of(rows[i - 1]) < key_of(rows[i])) continue;
    bool const repeats = key_of(rows[i - 1]) == key_of(rows[i]);
    throw file.error(
        rows[i].line,
        fmt::format("the row for {} {} line {}; {}", fmt::join(arguments_of(rows[i]), ", "),
                    repeats ? "repeats" : "belongs before", rows[i - 1].line.number,
                    repeats ? "keep one of the two" : "sort the rows by increasing arguments"));
  }
  std::size_t count = 1;
  for (std::size_t column = 0; column < axes.size(); ++column) {
    count *= axes[column].knots.size();
    if (axes[column].knots.size() > 1) continue;
    throw file.error(
        rows.back().line,
        fmt::format("column {} has one value only; give at least two, or remove the column",
                    column + 1));
  }
  for (std::size_t i = 0; i < count; ++i) {
    auto const wanted = grid_point(axes, columns, i);
    if (i < rows.size() && arguments_of(rows[i]) == wanted) continue;
    throw file.error(rows[std::min(i, rows.size() - 1)].line,
                     fmt::format("the grid has a gap {} this line; add a row for {}",
                                 i < rows.size() ? "before" : "after", fmt::join(wanted, ", ")));
  }
}

}  // namespace

std::shared_ptr<LookupTable const> parse_table(std::string const& name, std::string_view text,
                                               std::string const& file_name) {
  auto const plain = without_typography(text);
  auto const file = filled_lines(plain, file_name);
  auto rows = table_rows(file);
  std::vector<LookupTable::Axis> axes(rows[0].numbers.size() - 1);
  for (std::size_t column = 0; column < axes.size(); ++column)
    axes[column] = axis_of(file, rows, column);
  check_grid(file, rows, axes);
  std::sort(rows.begin(), rows.end(),
            [](TableRow const& a, TableRow const& b) { return a.numbers < b.numbers; });
  std::vector<double> values;
  values.reserve(rows.size());
  for (TableRow const& row : rows) values.push_back(row.numbers.back());
  return std::make_shared<LookupTable const>(name, axes, values);
}

std::shared_ptr<LookupTable const> read_table(std::string const& name,
                                              std::filesystem::path const& path) {
  return parse_table(name, read_text_file(path, max_table_bytes), path.string());
}

std::vector<std::string> rows_of(LookupTable const& table) {
  std::vector<std::size_t> columns(table.axes().size());
  std::iota(columns.begin(), columns.end(), 0);
  std::vector<std::string> rows;
  for (double const value : table.values())
    rows.push_back(fmt::format(
        "{} {}", fmt::join(grid_point(table.axes(), columns, rows.size()), " "), value));
  return rows;
}

}  // namespace ekeland::deck
