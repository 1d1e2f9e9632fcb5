#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ekeland::deck {

// ASCII only, whatever the locale.
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_digits(std::string_view text);

// Trimmed, with one space for each run of white space.
std::string squeezed(std::string_view text);
// What is compared when a key or a choice is looked up: "Final Time" and "final_time" agree.
std::string folded(std::string_view text);
// Cut short enough to quote in a message.
std::string abridged(std::string const& text);
std::string joined(std::vector<std::string> const& items, std::string_view separator);
std::vector<std::string> split(std::string_view text, char separator);

// With the fewest digits that read back exactly.
template <class T>
std::vector<std::string> number_texts(std::vector<T> const& values) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (T const value : values) texts.push_back(fmt::format("{}", value));
  return texts;
}

// The value if the whole text is one finite number.
std::optional<double> plain_number(std::string_view text);
// Counted from 1, for x1, x2, ... and x, y, z.
std::optional<int> axis_named(std::string_view text);
// The words of a formula that can name a constant.
std::vector<std::string> names_in(std::string_view formula);
// The candidate that the name is probably a misspelling of, ignoring case and spaces.
std::optional<std::string> suggestion(std::string const& name,
                                      std::vector<std::string> const& candidates);

// Paths are keys joined by "/". The path of the whole deck is empty.
std::string child_path(std::string const& path, std::string const& name);
std::string parent_path(std::string const& path);
std::string last_name(std::string const& path);

}  // namespace ekeland::deck
