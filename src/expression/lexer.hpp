#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ekeland::formula {

struct Token {
  enum class Kind { number, name, symbol, end };
  Kind kind = Kind::end;
  std::string text;
  // From 1, in characters of the text as it was written.
  int column = 0;
  double number = 0;
};

// The last token is of kind end. Typographic signs and ** come out in their plain spelling.
std::vector<Token> tokenize(std::string_view text);

// Throws InputError.
[[noreturn]] void refuse(int column, std::string const& message);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
inline bool continues_name(char c) { return starts_name(c) || is_digit(c); }

}  // namespace ekeland::formula
