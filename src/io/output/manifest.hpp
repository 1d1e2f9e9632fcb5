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
  // Either goes on with the folder's list, or removes its files and starts a new one.
  Manifest(std::filesystem::path const& folder, bool is_continued);

  // Lists a file before it is written, so that a killed run leaves nothing unaccounted for.
  // Returns its path.
  std::filesystem::path claim(std::string const& name);
  // Does nothing to a file that is not listed.
  void remove(std::string const& name) const;
  bool lists(std::string const& name) const { return names_.count(name) > 0; }

 private:
  std::filesystem::path folder_;
  std::set<std::string> names_;
  GrowingFile list_;
};

// The names in a folder's list. Empty if it has none.
std::set<std::string> listed_files(std::filesystem::path const& folder);

// True for a dangling link too.
bool is_taken(std::filesystem::path const& path);

}  // namespace ekeland
