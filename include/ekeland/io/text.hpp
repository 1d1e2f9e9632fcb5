#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace ekeland {

// Turns UTF-8, UTF-16 (with or without a byte order mark) or Windows-1252 into UTF-8 with "\n"
// line ends. Throws InputError, without a file name, if the bytes are not text.
std::string decode_text(std::string_view bytes);

// The decoded contents. Throws InputError, naming the file, if it is missing, unreadable, not text
// or longer than max_bytes.
std::string read_text_file(std::filesystem::path const& path, std::size_t max_bytes);

}  // namespace ekeland
