#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/core/error.hpp"

namespace ekeland {

struct Line {
  // Counted from 1.
  std::size_t number = 0;
  std::string_view text;

  bool is_comment() const;
};

struct PointFile {
  std::string name;
  // Those that are not blank.
  std::vector<Line> lines;

  std::string locate(Line const& line, std::string const& message) const;
  InputError error(Line const& line, std::string const& message) const {
    return InputError(locate(line, message));
  }
};

// The lines refer to the text.
PointFile filled_lines(std::string_view text, std::string const& file_name);

// As in 1,234 or -12.500, but not 0.125 or 1234.567.
bool may_have_thousands(std::string_view cell);

// Where the coordinates are in a point file.
struct PointLayout {
  // An index into the lines.
  std::size_t first_row = 0;
  char delimiter = ',';
  bool has_header = false;
  std::size_t width = 0;
  // The column of each axis.
  std::vector<std::size_t> columns;
  std::vector<std::string> notes;
};

// Tells titles, header and rows apart. Throws InputError where that would take a guess.
PointLayout find_layout(PointFile const& file, std::size_t dimension);

}  // namespace ekeland
