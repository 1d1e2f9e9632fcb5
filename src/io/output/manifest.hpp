#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "file.hpp"

namespace ekeland {

// The list, kept in an output folder, of the files that ekeland wrote there. It is what tells them
// from the user's own files, which are never touched.
class Manifest {
 public:
  // Creates the folder, removes the files of its old list, and starts a new one.
  explicit Manifest(std::filesystem::path const& folder);

  // Lists a file before it is written, so that a killed run leaves nothing unaccounted for.
  // Returns its path.
  std::filesystem::path claim(std::string const& name);

 private:
  std::filesystem::path folder_;
  GrowingFile list_;
  std::set<std::string> names_;
};

// The names in a folder's list. Empty if it has none.
std::set<std::string> listed_files(std::filesystem::path const& folder);

// True for a dangling link too.
bool is_taken(std::filesystem::path const& path);

}  // namespace ekeland
