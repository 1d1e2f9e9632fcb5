#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/geometry/domain.hpp"

namespace ekeland {

struct Points {
  // The d coordinates of one point after another, in the order of the file.
  std::vector<double> coordinates;
  // What the reader passed over, for the user to check.
  std::vector<std::string> notes;
};

// Reads a table with a point in each row, as spreadsheets and scripts write it. Throws InputError
// with line and cause if the table is faulty or ambiguous, or if a point lies outside the domain.
Points read_points(std::filesystem::path const& path, Domain const& domain);
// The text is UTF-8 with "\n" line ends.
Points parse_points(std::string_view text, std::string const& file_name, Domain const& domain);

}  // namespace ekeland
