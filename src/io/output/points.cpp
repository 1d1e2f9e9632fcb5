#include "ekeland/io/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cells.hpp"
#include "ekeland/io/text.hpp"
#include "point_layout.hpp"

namespace ekeland {
namespace {

constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;
constexpr std::size_t max_named_points = 5;
constexpr std::size_t max_quoted_length = 60;

// Spreadsheets write an empty row as a line of delimiters.
std::vector<Line> filled_lines(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    auto const line = text.substr(0, text.find('\n'));
    if (line.find_first_not_of(" \t,;") != std::string_view::npos) lines.push_back({number, line});
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

std::string excerpt(std::string_view text) {
  text = trimmed(text);
  return fmt::format("\"{}{}\"", text.substr(0, max_quoted_length),
                     text.size() > max_quoted_length ? "..." : "");
}

std::string width_fault(std::size_t found, PointLayout const& layout) {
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
  RowReader(PointFile const& file, PointLayout const& layout) : file_(file), layout_(layout) {}

  void read(Line const& line, std::vector<double>& coordinates) {
    auto cells = split_cells(line.text, layout_.delimiter);
    while (cells.size() > layout_.width && cells.back().empty()) cells.pop_back();
    if (cells.size() != layout_.width) {
      throw file_.error(line, excerpt(line.text) + " " + width_fault(cells.size(), layout_));
    }
    for (std::size_t axis = 0; axis < layout_.columns.size(); ++axis) {
      coordinates.push_back(coordinate(line, axis, cells[layout_.columns[axis]]));
    }
  }

 private:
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
    }
    return *value;
  }

  PointFile const& file_;
  PointLayout const& layout_;
  char decimal_mark_ = 0;
};

std::string why_outside(double const* point, Domain const& domain) {
  if (domain.shape() == Shape::ball) {
    double distance = 0;
    for (int i = 0; i < domain.dimension(); ++i) {
      distance = std::hypot(distance, point[i] - domain.center(i));
    }
    return fmt::format("it is {} from the centre, and the radius is {}", distance,
                       domain.half_width(0));
  }
  auto const reach = [&](int i) {
    return std::abs(point[i] - domain.center(i)) / domain.half_width(i);
  };
  int worst = 0;
  for (int i = 1; i < domain.dimension(); ++i) {
    if (reach(i) > reach(worst)) worst = i;
  }
  return fmt::format("x{} = {} is not in [{}, {}]", worst + 1, point[worst], domain.lower()[worst],
                     domain.upper()[worst]);
}

}  // namespace

Points parse_points(std::string_view text, std::string const& file_name, Domain const& domain) {
  auto const plain = plain_punctuation(text);
  PointFile const file{file_name, filled_lines(plain)};
  auto const dimension = static_cast<std::size_t>(domain.dimension());
  auto const layout = find_layout(file, dimension);

  Points points{{}, layout.notes};
  RowReader reader(file, layout);
  std::size_t outside = 0;
  std::string report;
  for (auto i = layout.first_row; i < file.lines.size(); ++i) {
    auto const& line = file.lines[i];
    if (line.is_comment()) continue;
    reader.read(line, points.coordinates);
    double const* const point = &points.coordinates[points.coordinates.size() - dimension];
    if (domain.contains(point) || ++outside > max_named_points) continue;
    report += file.locate(line, "the point is outside the domain: " + why_outside(point, domain));
    report += '\n';
  }
  if (outside > 0) {
    throw InputError(fmt::format("{}remove or correct the points outside the domain ({} of {})",
                                 report, outside, points.coordinates.size() / dimension));
  }
  return points;
}

Points read_points(std::filesystem::path const& path, Domain const& domain) {
  return parse_points(read_text_file(path, max_file_bytes), path.string(), domain);
}

}  // namespace ekeland
