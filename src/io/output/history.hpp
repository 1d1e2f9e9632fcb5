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
  History(std::filesystem::path const& path, std::vector<std::string> term_names);

  void add(IterationReport const& report, double wall_seconds);

 private:
  GrowingFile file_;
  std::vector<std::string> term_names_;
};

}  // namespace ekeland
