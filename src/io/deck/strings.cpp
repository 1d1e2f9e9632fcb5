#include "io/deck/strings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "ekeland/core/spelling.hpp"

namespace ekeland::deck {

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

std::string squeezed(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_space(text[i])) continue;
    if (!result.empty() && is_space(text[i - 1])) result += ' ';
    result += text[i];
  }
  return result;
}

std::string folded(std::string_view text) {
  auto result = lower_case(text);
  auto const separates = [](char c) { return is_space(c) || c == '_' || c == '-'; };
  result.erase(std::remove_if(result.begin(), result.end(), separates), result.end());
  return result;
}

std::string abridged(std::string const& text) {
  std::size_t length = 80;
  if (text.size() <= length) return text;
  // Not within a UTF-8 character.
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return text.substr(0, length) + "...";
}

std::string joined(std::vector<std::string> const& items, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) result += separator;
    result += items[i];
  }
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (char const c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  char const* const end = text.data() + text.size();
  auto const [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<int> axis_named(std::string_view text) {
  auto const name = lower_case(text);
  if (name == "x" || name == "y" || name == "z") return name[0] - 'x' + 1;
  if (name.size() < 2 || name.size() > 9 || name[0] != 'x' || !is_digits(name.substr(1))) {
    return std::nullopt;
  }
  return std::stoi(name.substr(1));
}

std::vector<std::string> names_in(std::string_view formula) {
  std::vector<std::string> names;
  for (std::size_t begin = 0, end = 0; begin < formula.size(); begin = end + 1) {
    end = begin;
    while (end < formula.size() && (is_name_character(formula[end]) || formula[end] == '.')) ++end;
    // The e of 1.e5 is no name.
    if (is_letter(formula[begin]) || formula[begin] == '_') {
      names.emplace_back(formula.substr(begin, end - begin));
    }
  }
  return names;
}

std::optional<std::string> suggestion(std::string const& name,
                                      std::vector<std::string> const& candidates) {
  std::vector<std::string> folded_candidates(candidates.size());
  std::transform(candidates.begin(), candidates.end(), folded_candidates.begin(), folded);
  auto const nearest = nearest_name(folded(abridged(name)), folded_candidates);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (nearest == folded_candidates[i]) return candidates[i];
  }
  return std::nullopt;
}

std::string child_path(std::string const& path, std::string const& name) {
  return path.empty() ? name : path + "/" + name;
}

std::string parent_path(std::string const& path) {
  auto const slash = path.rfind('/');
  return slash == std::string::npos ? "" : path.substr(0, slash);
}

std::string last_name(std::string const& path) { return path.substr(path.rfind('/') + 1); }

}  // namespace ekeland::deck
