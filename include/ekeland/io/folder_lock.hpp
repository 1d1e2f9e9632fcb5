#pragma once

#include <filesystem>

namespace ekeland {

// The right to write an output folder. The system takes it back however its process ends.
class FolderLock {
 public:
  // Creates the folder. Throws InputError if another run holds the lock.
  explicit FolderLock(std::filesystem::path const& folder);
  ~FolderLock();
  FolderLock(FolderLock const&) = delete;
  FolderLock& operator=(FolderLock const&) = delete;
  FolderLock(FolderLock&&) = delete;
  FolderLock& operator=(FolderLock&&) = delete;

  // False on a file system without locks.
  bool is_enforced() const { return is_enforced_; }

 private:
  int descriptor_;
  bool is_enforced_ = true;
};

}  // namespace ekeland
