#pragma once

#include <cstddef>
#include <string_view>

namespace ekeland {

struct Character {
  char32_t code;
  std::size_t size;
};

// A byte that begins no valid UTF-8 is this, with the size 1.
inline constexpr char32_t replacement_character = 0xFFFD;

// The text is not empty.
inline Character first_character(std::string_view text) {
  constexpr Character invalid{replacement_character, 1};
  auto const byte = [&](std::size_t i) -> char32_t { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return {byte(0), 1};
  std::size_t const size = byte(0) < 0xE0 ? 2 : (byte(0) < 0xF0 ? 3 : 4);
  if (byte(0) < 0xC0 || byte(0) > 0xF4 || text.size() < size) return invalid;
  char32_t code = byte(0) & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) return invalid;
    code = (code << 6U) | (byte(i) & 0x3FU);
  }
  constexpr char32_t least[] = {0x80, 0x800, 0x10000};
  bool const is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least[size - 2] || code > 0x10FFFF || is_surrogate ? invalid
                                                                   : Character{code, size};
}

inline bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    auto const [code, size] = first_character(text);
    if (code == replacement_character && size == 1) return false;
    text.remove_prefix(size);
  }
  return true;
}

}  // namespace ekeland
