#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace ekeland {

// The undecoded contents of a file, which may be a pipe. Throws as read_text_file() does.
std::string read_bytes(std::filesystem::path const& path, std::size_t max_bytes);

}  // namespace ekeland
