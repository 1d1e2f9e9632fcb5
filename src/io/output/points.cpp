#include "ekeland/io/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "cells.hpp"
#include "ekeland/io/text.hpp"
#include "geometry/shapes/geometry.hpp"
#include "io/deck/file.hpp"
#include "io/deck/strings.hpp"
#include "point_layout.hpp"

namespace ekeland {
namespace {

constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;
constexpr std::size_t max_named_points = 5;

std::string excerpt(std::string_view text) {
  return '"' + deck::abridged(std::string(trimmed(text))) + '"';
}

std::string width_fault(Line const& line, std::size_t found, PointLayout const& layout) {
  if (std::count(line.text.begin(), line.text.end(), '"') % 2 != 0 && found < layout.width) {
    return "leaves a quotation open; keep each row on one line";
  }
  auto text = fmt::format("has {} {}, but the {} has {}", found, found == 1 ? "value" : "values",
                          layout.has_header ? "header" : "problem", layout.width);
  if (!layout.has_header) text += layout.width == 1 ? " dimension" : " dimensions";
  if (found < layout.width) return text + "; give every value, with one delimiter throughout";
  if (!layout.has_header) text += "; a header (x1, x2, ...) would say which are coordinates";
  if (layout.delimiter == ',') text += "; decimal commas need semicolons between the values";
  return text;
}

class RowReader {
 public:
  RowReader(PointFile const& file, PointLayout const& layout, Domain const& domain)
      : file_(file), layout_(layout), domain_(domain) {}

  void read(Line const& line, std::vector<double>& coordinates) {
    auto cells = split_cells(line.text, layout_.delimiter);
    while (cells.size() > layout_.width && cells.back().empty()) cells.pop_back();
    if (cells.size() != layout_.width) {
      throw file_.error(line, excerpt(line.text) + " " + width_fault(line, cells.size(), layout_));
    }
    for (std::size_t axis = 0; axis < layout_.columns.size(); ++axis) {
      coordinates.push_back(coordinate(line, axis, cells[layout_.columns[axis]]));
    }
  }

  // For when all rows are read.
  void refuse_doubtful_thousands() const {
    if (doubt_ && !is_mark_settled_) throw InputError(*doubt_);
  }

 private:
  // Semicolons go with decimal commas, and other delimiters with decimal points. The other mark may
  // separate thousands, unless some number or the domain rules that out.
  void weigh_mark(Line const& line, std::size_t axis, std::string const& cell, double value) {
    is_mark_settled_ = (decimal_mark_ == ',') == (layout_.delimiter == ';') ||
                       !may_have_thousands(cell) || 1000 * value < domain_.lower()[axis] ||
                       1000 * value > domain_.upper()[axis];
    if (doubt_ || is_mark_settled_) return;
    doubt_ = file_.locate(line, fmt::format("{0} may mean {1} or {2:.0f}; write {2:.0f} without a "
                                            "thousands separator, or {3}0 for the decimal",
                                            excerpt(cell), value, 1000 * value, cell));
  }

  double coordinate(Line const& line, std::size_t axis, std::string const& cell) {
    auto const value = parse_number(cell);
    if (!value || !std::isfinite(*value)) {
      throw file_.error(line, fmt::format("x{} is {}; write a finite number such as 0.25 or 1e-3",
                                          axis + 1, cell.empty() ? "empty" : excerpt(cell)));
    }
    // Beside 0.5, the cell 1,234 could well mean a thousand and more.
    if (auto const mark = cell.find_first_of(".,"); mark != std::string::npos) {
      if (decimal_mark_ != 0 && cell[mark] != decimal_mark_) {
        throw file_.error(line, fmt::format("{} has a '{}' where earlier numbers have a '{}'; use "
                                            "one decimal mark and no thousands separator",
                                            excerpt(cell), cell[mark], decimal_mark_));
      }
      decimal_mark_ = cell[mark];
      if (!is_mark_settled_) weigh_mark(line, axis, cell, *value);
    }
    return *value;
  }

  PointFile const& file_;
  PointLayout const& layout_;
  Domain const& domain_;
  char decimal_mark_ = 0;
  bool is_mark_settled_ = false;
  std::optional<std::string> doubt_;
};

// "#3,0.5,0.25" may be a row that was commented out, or one with the label #3.
void note_commented_rows(PointFile const& file, PointLayout const& layout, Points& points) {
  auto const is_commented_row = [&](Line const& line) {
    if (!line.is_comment()) return false;
    auto const cells = split_cells(trimmed(line.text), layout.delimiter);
    auto const is_number = [&](std::size_t column) { return parse_number(cells[column]); };
    return cells.size() == layout.width &&
           std::all_of(layout.columns.begin(), layout.columns.end(), is_number);
  };
  auto const first = std::find_if(file.lines.begin(), file.lines.end(), is_commented_row);
  if (first == file.lines.end()) return;
  points.notes.push_back(file.locate(
      *first, "rows that start with # are taken as comments; quote a label such as \"#1\""));
}

}  // namespace

Points parse_points(std::string_view text, std::string const& file_name, Domain const& domain) {
  auto const plain = without_typography(text);
  auto const file = filled_lines(plain, file_name);
  auto const dimension = static_cast<std::size_t>(domain.dimension());
  auto const layout = find_layout(file, dimension);

  Points points{{}, layout.notes};
  RowReader reader(file, layout, domain);
  std::size_t outside = 0;
  std::string report;
  for (auto i = layout.first_row; i < file.lines.size(); ++i) {
    auto const& line = file.lines[i];
    if (line.is_comment()) continue;
    reader.read(line, points.coordinates);
    double const* const point = &points.coordinates[points.coordinates.size() - dimension];
    if (domain.contains(point) || ++outside > max_named_points) continue;
    report += file.locate(
        line, "the point is outside the domain: " + geometry_of(domain).why_outside(point));
    report += '\n';
  }
  reader.refuse_doubtful_thousands();
  if (outside > 0) {
    throw InputError(fmt::format("{}remove or correct the points outside the domain ({} of {})",
                                 report, outside, points.coordinates.size() / dimension));
  }
  note_commented_rows(file, layout, points);
  return points;
}

Points read_points(std::filesystem::path const& path, Domain const& domain) {
  return parse_points(read_text_file(path, max_file_bytes), path.string(), domain);
}

}  // namespace ekeland
