#include "ekeland/io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <system_error>
#include <utility>

#include "ekeland/core/error.hpp"
#include "io/deck/file.hpp"
#include "io/deck/unicode.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;

class Converter {
 public:
  explicit Converter(char const* encoding) : state_(iconv_open("UTF-8", encoding)) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1) {
      throw InputError(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
    }
  }
  ~Converter() { iconv_close(state_); }
  Converter(Converter const&) = delete;
  Converter& operator=(Converter const&) = delete;

  // Appends UTF-8 up to the first byte that is not valid, and returns the bytes from there on.
  std::string_view append(std::string_view bytes, std::string& text) {
    constexpr std::size_t largest_growth = 3;
    std::size_t from_left = bytes.size();
    std::size_t to_left = largest_growth * from_left;
    text.resize(text.size() + to_left);
    char* from = const_cast<char*>(bytes.data());  // iconv only reads it
    char* to = text.data() + text.size() - to_left;
    iconv(state_, &from, &from_left, &to, &to_left);
    text.resize(text.size() - to_left);
    return bytes.substr(bytes.size() - from_left);
  }

 private:
  iconv_t state_;
};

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

std::string with_newlines(std::string text) {
  if (text.find('\r') == std::string::npos) return text;
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[size++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(size);
  return text;
}

// Line by line, since an editor may have added to a file in another encoding. A byte that
// Windows-1252 lacks is from another code page, and does no harm in a comment or a label.
std::string from_code_page(std::string_view bytes) {
  Converter western("WINDOWS-1252");
  std::string text;
  while (!bytes.empty()) {
    auto line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    if (is_utf8(line)) {
      text += line;
      continue;
    }
    // In pieces, so that a bad byte does not cost the length of its line.
    constexpr std::size_t piece_size = 64;
    while (!line.empty()) {
      auto const piece = line.substr(0, piece_size);
      auto const rest = western.append(piece, text);
      if (!rest.empty()) text += "\uFFFD";
      line.remove_prefix(piece.size() - (rest.empty() ? 0 : rest.size() - 1));
    }
  }
  return text;
}

bool is_binary(char c) { return static_cast<unsigned char>(c) < '\t'; }

InputError not_text() {
  return InputError("this is not text in UTF-8, UTF-16 or Windows-1252; save it as plain UTF-8");
}

// Null if the character stays.
char const* plain_form(char32_t code) {
  auto const is_in = [code](std::u32string_view set) { return set.find(code) != set.npos; };
  if (is_in(U"\u2212\u2010\u2011\u2012\u2013\u2014")) return "-";
  if (is_in(U"\u2018\u2019\u201A")) return "'";
  if (is_in(U"\u201C\u201D\u201E")) return "\"";
  if (is_in(U"\u00A0\u202F\u3000") || (code >= 0x2000 && code <= 0x200A)) return " ";
  return is_in(U"\u200B\u200E\u200F\uFEFF") ? "" : nullptr;
}

}  // namespace

std::string without_typography(std::string_view text) {
  constexpr char32_t full_width_shift = U'\uFF01' - U'!';
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    auto const [code, size] = first_character(text);
    if (code == replacement_character) {
      plain += "\uFFFD";
    } else if (size == 1) {
      plain += text[0];
    } else if (code >= full_width_shift + '!' && code <= full_width_shift + '~') {
      plain += static_cast<char>(code - full_width_shift);
    } else {
      char const* const form = plain_form(code);
      plain += form != nullptr ? form : text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return plain;
}

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::string text;
  if (char const* const encoding = utf16_encoding(bytes)) {
    if (!Converter(encoding).append(bytes, text).empty()) throw not_text();
  } else {
    text = bytes;
  }
  if (std::any_of(text.begin(), text.end(), is_binary)) throw not_text();
  if (text.rfind(byte_order_mark, 0) == 0) text.erase(0, byte_order_mark.size());
  text = with_newlines(std::move(text));
  return is_utf8(text) ? text : from_code_page(text);
}

std::string read_bytes(fs::path const& path, std::size_t max_bytes) {
  auto const error = [&](std::string const& message) {
    return InputError(fmt::format("{}: {}", path.string(), message));
  };
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw error("this is a directory; name a file instead");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw error(fmt::format("cannot open the file ({}); check its path and permissions",
                            std::generic_category().message(errno)));
  }
  auto const too_large = [&] {
    return error(
        fmt::format("the file is larger than the limit of {} bytes; check that it is the right "
                    "one, or shorten it",
                    max_bytes));
  };
  // A pipe has no size.
  if (fs::is_regular_file(path, ignored) && fs::file_size(path, ignored) > max_bytes) {
    throw too_large();
  }
  std::string bytes;
  std::string block(std::size_t{1} << 16, '\0');
  while (file) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
    if (bytes.size() > max_bytes) throw too_large();
  }
  if (file.bad()) throw error("reading the file failed; check the disk that it is on");
  return bytes;
}

std::string read_text_file(fs::path const& path, std::size_t max_bytes) {
  auto const bytes = read_bytes(path, max_bytes);
  try {
    return decode_text(bytes);
  } catch (InputError const& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace ekeland
