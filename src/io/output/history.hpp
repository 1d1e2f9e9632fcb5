#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ekeland/method/observer.hpp"
#include "file.hpp"

namespace ekeland {

// A CSV file with a row for each outer iteration, readable while it grows.
class History {
 public:
  // Keeps the whole rows within so many bytes of a file that exists.
  History(std::filesystem::path const& path, std::vector<std::string> term_names,
          std::size_t kept = 0);

  void add(IterationReport const& report, double wall_seconds);
  // Waits until the rows are on the disk, and returns the size of the file.
  std::size_t sync();

 private:
  GrowingFile file_;
  std::vector<std::string> term_names_;
};

}  // namespace ekeland
