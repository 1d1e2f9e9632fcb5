#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "python/solved_run.hpp"

namespace ekeland::python {

// One solve. While it runs, other threads may watch it and stop it.
class Job {
 public:
  // With a text, the path only names the deck. Returns the deck's warnings.
  std::vector<std::string> read(std::filesystem::path const& path,
                                std::optional<std::string> const& text,
                                std::vector<std::string> const& overrides);
  // Returns null if it was stopped.
  std::unique_ptr<SolvedRun> solve(std::optional<std::filesystem::path> const& folder,
                                   bool overwrite);
  // As summary.json, after the solve.
  std::string summary() const { return summary_; }

  void stop() { is_stopped_ = true; }
  // Empty before the first iteration.
  std::string progress() const;

 private:
  class Watcher;

  Deck deck_;
  std::string summary_;
  std::atomic<bool> is_stopped_ = false;
  mutable std::mutex mutex_;
  std::string progress_;
};

}  // namespace ekeland::python
