#include <algorithm>
#include <string_view>
#include <utility>

#include "io/deck/node.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

constexpr auto none = std::string::npos;

std::string replaced(std::string const& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != none; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return result.append(text, done);
}

// Tabs alone give the nesting whatever their width; beside spaces they do not.
void check_indentation(std::string const& text) {
  char indent = '\0';
  int number = 0;
  for (auto const& line : split(text, '\n')) {
    ++number;
    auto const first = line.find_first_not_of(" \t");
    if (first == 0 || first == none || line[first] == '#') continue;
    if (indent == '\0') indent = line[0];
    bool const has_key = line.find(':') < line.find('#');
    if (has_key ? line.find_first_not_of(indent) != first : line[0] == '\t' && indent == ' ') {
      throw SyntaxError(number, "the indentation mixes tabs and spaces; indent with spaces only");
    }
  }
}

// Copies YAML token by token. It knows just enough to tell whether it is inside brackets.
class Repair {
 public:
  explicit Repair(std::string text) : text_(std::move(text)) {}

  std::string run() {
    while (at_ < text_.size()) next_token();
    return result_;
  }

 private:
  char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
  bool starts_comment(std::size_t at) const { return peek(at) == '#' && is_space(peek(at - 1)); }
  int line() const {
    return 1 + static_cast<int>(std::count(result_.begin(), result_.end(), '\n'));
  }

  void copy_to(std::size_t end) {
    end = std::min(end, text_.size());
    result_.append(text_, at_, end - at_);
    at_ = end;
  }

  void next_token() {
    char const c = text_[at_];
    if (is_space(c)) return copy_to(at_ + 1);
    if (c == '#') return copy_to(text_.find('\n', at_));
    // yaml-cpp may read all tokens ahead before it reports the first value.
    if (++tokens_ > 2 * max_nodes) throw too_many_values(line());
    if (c == '"' || c == '\'') return copy_to(end_of_quoted());
    if (c == '&' || c == '*' || c == '!') return copy_to(text_.find_first_of(" \n,]}", at_));
    if (std::string_view("[]{},:").find(c) != none) return punctuation(c);
    if (c == '-' && is_space(peek(at_ + 1))) return dash();
    if (!open_.empty()) return flow_scalar();
    copy_to(end_of_block_scalar());
  }

  void dash() {
    auto const before = result_.find_last_not_of(' ');
    if (!open_.empty() || (before != none && result_[before] == ':')) {
      throw SyntaxError(line(),
                        "a '-' with a space after it begins a list item; remove the space for a "
                        "minus sign, or write the list as [1, 2]");
    }
    copy_to(at_ + 1);
  }

  void punctuation(char c) {
    if (c == '[' || c == '{') open_ += c;
    if ((c == ']' || c == '}') && !open_.empty()) open_.pop_back();
    if (open_.size() > max_nesting) throw nested_too_deeply(line());
    copy_to(at_ + 1);
    if (c == ':' && !is_space(peek(at_))) result_ += ' ';
  }

  std::size_t end_of_quoted() const {
    char const quote = text_[at_];
    std::size_t end = at_ + 1;
    while (end < text_.size() && text_[end] != quote)
      end += quote == '"' && text_[end] == '\\' ? 2 : 1;
    if (end >= text_.size()) throw SyntaxError(line(), "a quotation is left open; close it");
    return end + 1;
  }

  std::size_t end_of_block_scalar() const {
    std::size_t end = at_ + 1;
    while (peek(end) != '\n' && peek(end) != ':' && !starts_comment(end)) ++end;
    return end;
  }

  // In {Lower: 0,5} the 5 can be no key. Kept whole, the value gets a message about its comma.
  bool is_decimal_comma(std::size_t at) const {
    return open_.back() == '{' && is_digit(peek(at - 1)) && is_digit(peek(at + 1));
  }

  std::size_t end_of_flow_scalar() {
    int parentheses = 0;
    int brackets = 0;
    std::size_t first_comma = none;
    std::size_t end = at_;
    for (; end < text_.size() && !starts_comment(end); ++end) {
      char const c = text_[end];
      if (c == ':' || c == '}' || c == '{' || (c == ']' && brackets == 0)) break;
      if (c == '(' || c == ')') parentheses += c == '(' ? 1 : -1;
      if (c == '[' || c == ']') brackets += c == '[' ? 1 : -1;
      if (c != ',' || is_decimal_comma(end)) continue;
      if ((parentheses <= 0 && brackets == 0) || end < unbalanced_until_) break;
      first_comma = std::min(first_comma, end);
    }
    // A formula with a parenthesis missing must not swallow the next key.
    if (peek(end) == ':' && first_comma < end) unbalanced_until_ = std::exchange(end, first_comma);
    while (is_space(text_[end - 1])) --end;
    return end;
  }

  void flow_scalar() {
    auto const end = end_of_flow_scalar();
    auto const scalar = text_.substr(at_, end - at_);
    if (scalar.find_first_of(",[") == none) return copy_to(end);
    result_ += "'" + replaced(scalar, "'", "''") + "'";
    at_ = end;
  }

  std::string text_;
  std::string result_;
  std::size_t at_ = 0;
  std::size_t tokens_ = 0;
  // Up to here every comma separates. To look ahead again from each would take quadratic time.
  std::size_t unbalanced_until_ = 0;
  // The brackets and braces that are not yet closed.
  std::string open_;
};

}  // namespace

std::string repaired_yaml(std::string const& text) {
  if (text.find('\t') != none) check_indentation(text);
  return Repair(replaced(text, "\t", " ")).run();
}

}  // namespace ekeland::deck
