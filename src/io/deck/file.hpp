#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace ekeland {

// The undecoded contents of a file, which may be a pipe. Throws as read_text_file() does.
std::string read_bytes(std::filesystem::path const& path, std::size_t max_bytes);

// Plain ASCII for the dashes, quotes and spaces that word processors and PDF files bring, and for
// the full-width forms of East Asian keyboards. A byte that is not UTF-8 becomes U+FFFD.
std::string without_typography(std::string_view text);

}  // namespace ekeland
