#pragma once

#include <utility>
#include <vector>

#include "core/tensor/train.hpp"
#include "ekeland/core/random.hpp"

namespace ekeland::testing {

// `ranks` starts with the leading size and ends with 1.
inline tensor::Train random_train(std::vector<int> const& ranks, int size, RandomStream random) {
  tensor::Train train;
  for (std::size_t k = 0; k + 1 < ranks.size(); ++k) {
    std::vector<double> entries(static_cast<std::size_t>(ranks[k]) * size * ranks[k + 1]);
    for (std::size_t i = 0; i < entries.size(); ++i) entries[i] = random.fork(k).symmetric(i);
    train.emplace_back(tensor::column_of(entries), ranks[k], size, ranks[k + 1]);
  }
  return train;
}

// All entries by plain loops, with the leading index running fastest.
inline std::vector<double> entries_of(tensor::Train const& train) {
  auto all = to_host(train[0].entries);
  for (std::size_t k = 1; k < train.size(); ++k) {
    auto const core = to_host(train[k].entries);
    std::size_t const rank = train[k].left;
    std::size_t const rows = all.size() / rank;
    std::vector<double> next(rows * core.size() / rank);
    for (std::size_t i = 0; i < next.size(); ++i) {
      for (std::size_t a = 0; a < rank; ++a)
        next[i] += all[i % rows + rows * a] * core[a + rank * (i / rows)];
    }
    all = std::move(next);
  }
  return all;
}

}  // namespace ekeland::testing
