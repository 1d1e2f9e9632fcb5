#include "ekeland/io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>

#include "ekeland/core/error.hpp"
#include "io/deck/file.hpp"

namespace ekeland {
namespace {

// Empty if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, char const* encoding) {
  constexpr std::size_t largest_growth = 3;
  std::string input(bytes);
  std::string output(largest_growth * bytes.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t from_left = input.size();
  std::size_t to_left = output.size();

  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
  }
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left != 0) return std::nullopt;
  output.resize(output.size() - to_left);
  return output;
}

// Null unless the bytes look like UTF-16, in which ASCII leaves every other byte zero.
char const* utf16_encoding(std::string_view bytes) {
  if (bytes.substr(0, 2) == "\xFF\xFE") return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xFE\xFF") return "UTF-16BE";
  std::size_t even_zeros = 0;
  std::size_t odd_zeros = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') ++(i % 2 == 0 ? even_zeros : odd_zeros);
  }
  if (8 * std::max(even_zeros, odd_zeros) <= bytes.size()) return nullptr;
  return odd_zeros > even_zeros ? "UTF-16LE" : "UTF-16BE";
}

std::optional<std::string> any_to_utf8(std::string_view bytes) {
  if (char const* const encoding = utf16_encoding(bytes)) return to_utf8(bytes, encoding);
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  return to_utf8(bytes, "WINDOWS-1252");
}

std::string with_newlines(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\r\n") result += text[i] == '\r' ? '\n' : text[i];
  }
  return result;
}

bool is_binary(char c) { return c >= '\0' && c < '\t'; }

}  // namespace

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  auto text = any_to_utf8(bytes);
  if (!text || std::any_of(text->begin(), text->end(), is_binary)) {
    throw InputError("this is not text in UTF-8, UTF-16 or Windows-1252; save it as plain UTF-8");
  }
  if (text->rfind(byte_order_mark, 0) == 0) text->erase(0, byte_order_mark.size());
  return with_newlines(*text);
}

std::string read_bytes(std::filesystem::path const& path, std::size_t max_bytes) {
  auto const error = [&](std::string const& message) {
    return InputError(fmt::format("{}: {}", path.string(), message));
  };
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw error("this is a directory; name a file instead");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw error(fmt::format("cannot open the file ({}); check its path and permissions",
                            std::generic_category().message(errno)));
  }
  std::string bytes;
  std::string block(std::size_t{1} << 16, '\0');
  while (file) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
    if (bytes.size() > max_bytes) {
      throw error(
          fmt::format("the file is larger than the limit of {} bytes; check that it is "
                      "the right one, or shorten it",
                      max_bytes));
    }
  }
  if (file.bad()) throw error("reading the file failed; check the disk that it is on");
  return bytes;
}

std::string read_text_file(std::filesystem::path const& path, std::size_t max_bytes) {
  auto const bytes = read_bytes(path, max_bytes);
  try {
    return decode_text(bytes);
  } catch (InputError const& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace ekeland
