#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ekeland/expression/lookup_table.hpp"

namespace ekeland::deck {

inline constexpr std::size_t max_table_rows = 10000;

// As spreadsheets and scripts write it. Both throw InputError with line and cause.
std::shared_ptr<LookupTable const> read_table(std::string const& name,
                                              std::filesystem::path const& path);
// The text is UTF-8 with "\n" line ends.
std::shared_ptr<LookupTable const> parse_table(std::string const& name, std::string_view text,
                                               std::string const& file_name);

// Lines that read back to the same table, bit for bit.
std::vector<std::string> rows_of(LookupTable const& table);

}  // namespace ekeland::deck
