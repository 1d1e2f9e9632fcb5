#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ekeland {

// ASCII only, so that the result does not depend on the locale.
inline std::string lower_case(std::string_view word) {
  std::string result(word);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t j = 0; j <= b.size(); ++j) row[j] = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

// The candidate that word is most likely a misspelling of, ignoring letter case; the first of
// equals. Nothing if more than about a third of the letters would have to change.
inline std::optional<std::string> nearest_name(std::string_view word,
                                               std::vector<std::string> const& candidates) {
  constexpr std::size_t longest_name = 100;  // the distance costs quadratic time
  if (word.size() > longest_name) return std::nullopt;
  std::string const lowered = lower_case(word);
  std::optional<std::string> nearest;
  std::size_t to_beat = (word.size() + 1) / 3 + 1;
  for (auto const& candidate : candidates) {
    if (candidate.size() >= word.size() + to_beat) continue;
    std::size_t const distance = edit_distance(lowered, lower_case(candidate));
    if (distance < to_beat) {
      to_beat = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace ekeland
