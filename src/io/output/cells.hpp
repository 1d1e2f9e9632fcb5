#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ekeland {

// The delimiter that stands for any run of spaces and tabs.
constexpr char blanks = ' ';

using Cells = std::vector<std::string>;

std::string_view trimmed(std::string_view text);

// A semicolon, a tab, a comma or blanks.
char guess_delimiter(std::string_view line);

// True of #N/A, #DIV/0! and the like, in any language, at the start of a line.
bool starts_with_spreadsheet_error(std::string_view line);

// Without their quotes and padding.
Cells split_cells(std::string_view line, char delimiter);

// Takes a decimal comma and Fortran's exponent letter too. The result may be infinite or NaN.
std::optional<double> parse_number(std::string cell);

}  // namespace ekeland
