#include "lexer.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstddef>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland::formula {
namespace {

constexpr std::size_t max_length = 100'000;

// What arrives when a formula is pasted from a paper or a web page, as UTF-8.
constexpr std::pair<std::string_view, std::string_view> plain_spellings[] = {
    {"**", "^"},      {"\u2212", "-"},  {"\u2010", "-"},  {"\u2011", "-"},    {"\u2013", "-"},
    {"\u00d7", "*"},  {"\u00b7", "*"},  {"\u22c5", "*"},  {"\u2217", "*"},    {"\u00f7", "/"},
    {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "!="}, {"\u03c0", " pi "}, {"\u00a0", " "},
    {"\u202f", " "},  {"\u2009", " "},  {"\t", " "},      {"\n", " "},        {"\r", " "}};

// A formula in printable ASCII, and the column that each character came from.
struct PlainText {
  std::string text;
  std::vector<int> columns;

  char at(std::size_t i) const { return i < text.size() ? text[i] : '\0'; }
};

[[noreturn]] void refuse_character(std::string_view rest, int column) {
  auto const byte = [&](std::size_t i) { return static_cast<unsigned char>(rest[i]); };
  // Quote it only if it is well-formed, so that the message is too.
  std::size_t length = 1;
  while (length < rest.size() && (byte(length) & 0xc0U) == 0x80U) ++length;
  std::size_t const expected = byte(0) < 0xe0 ? 2 : (byte(0) < 0xf0 ? 3 : 4);
  bool const is_text = byte(0) >= 0xc2 && byte(0) <= 0xf4 && length == expected;
  refuse(column,
         fmt::format("{} has no meaning in a formula; use plain characters, as in sqrt(x^2)",
                     is_text ? fmt::format("'{}'", rest.substr(0, length))
                             : fmt::format("the byte {:#04x}", byte(0))));
}

// The bytes that the first character takes, and what stands for it.
std::pair<std::size_t, std::string_view> respell(std::string_view rest, int column) {
  for (auto const& [written, plain] : plain_spellings) {
    if (rest.substr(0, written.size()) == written) return {written.size(), plain};
  }
  if (rest[0] < ' ' || rest[0] > '~') refuse_character(rest, column);
  return {1, rest.substr(0, 1)};
}

PlainText make_plain(std::string_view rest) {
  PlainText result;
  int column = 1;
  while (!rest.empty()) {
    auto const [length, plain] = respell(rest, column);
    result.text += plain;
    result.columns.insert(result.columns.end(), plain.size(), column);
    column += rest.substr(0, length) == "**" ? 2 : 1;
    rest.remove_prefix(length);
  }
  result.columns.push_back(column);
  return result;
}

Token read_number(PlainText const& plain, std::size_t begin) {
  Token token{Token::Kind::number, "", plain.columns[begin]};
  char const* const first = plain.text.data() + begin;
  // Unlike strtod, from_chars ignores the locale.
  auto const [last, error] =
      std::from_chars(first, plain.text.data() + plain.text.size(), token.number);
  token.text.assign(first, last);
  if (error != std::errc()) {
    refuse(token.column, "this number is beyond the range of double precision; rescale the units");
  }
  std::size_t const end = begin + token.text.size();
  if (plain.at(end) == '.') {
    refuse(plain.columns[end],
           "this point cannot be part of the number; write it as in 1500.25 "
           "or 1.5e3, with no separator for thousands");
  }
  char const next = plain.at(end + 1);
  if ((plain.at(end) == 'd' || plain.at(end) == 'D') &&
      (is_digit(next) || ((next == '-' || next == '+') && is_digit(plain.at(end + 2))))) {
    refuse(plain.columns[end], "write an exponent with e, as in 1e-3, or a product with *");
  }
  return token;
}

Token read_name(PlainText const& plain, std::size_t begin) {
  std::size_t end = begin;
  while (continues_name(plain.at(end))) ++end;
  return {Token::Kind::name, plain.text.substr(begin, end - begin), plain.columns[begin]};
}

char const* remedy_for(char symbol) {
  switch (symbol) {
    case '=':
      return "give only the right-hand side, or compare with ==, <= or >=";
    case '&':
    case '|':
      return "multiply comparisons for 'and', add them for 'or', and write abs(x) for |x|";
    case '{':
    case '}':
      return "group with ( and )";
    case ';':
      return "separate arguments with commas, and write decimals with a point";
    case '?':
    case ':':
      return "choose with where(condition, a, b)";
    default:
      return "the operators are + - * / ^ < <= > >= == !=";
  }
}

Token read_symbol(PlainText const& plain, std::size_t begin) {
  char const symbol = plain.text[begin];
  auto const is_one_of = [&](std::string_view set) { return set.find(symbol) != set.npos; };
  bool const is_pair = is_one_of("<>=!") && plain.at(begin + 1) == '=';
  if (!is_pair && !is_one_of("+-*/^<>()[],")) {
    refuse(plain.columns[begin],
           fmt::format("'{}' has no meaning in a formula; {}", symbol, remedy_for(symbol)));
  }
  return {Token::Kind::symbol, plain.text.substr(begin, is_pair ? 2 : 1), plain.columns[begin]};
}

Token read_token(PlainText const& plain, std::size_t begin) {
  char const first = plain.text[begin];
  if (is_digit(first) || (first == '.' && is_digit(plain.at(begin + 1)))) {
    return read_number(plain, begin);
  }
  return starts_name(first) ? read_name(plain, begin) : read_symbol(plain, begin);
}

}  // namespace

void refuse(int column, std::string const& message) {
  throw InputError(fmt::format("column {} of the formula: {}", column, message));
}

std::vector<Token> tokenize(std::string_view text) {
  if (text.size() > max_length) {
    throw InputError(fmt::format(
        "the formula has {} bytes and the limit is {}; shorten it with sum, prod and Constants",
        text.size(), max_length));
  }
  PlainText const plain = make_plain(text);
  std::vector<Token> tokens;
  std::size_t position = plain.text.find_first_not_of(' ');
  while (position != std::string::npos) {
    tokens.push_back(read_token(plain, position));
    position = plain.text.find_first_not_of(' ', position + tokens.back().text.size());
  }
  tokens.push_back({Token::Kind::end, "", plain.columns.back()});
  return tokens;
}

}  // namespace ekeland::formula
