#pragma once

#include <filesystem>
#include <string_view>

namespace ekeland {

// A file that grows at its end, unbuffered. Every failure is a RunError that names it.
class GrowingFile {
 public:
  // Empties the file if it exists.
  explicit GrowingFile(std::filesystem::path path);
  ~GrowingFile();
  GrowingFile(GrowingFile const&) = delete;
  GrowingFile& operator=(GrowingFile const&) = delete;
  GrowingFile(GrowingFile&&) = delete;
  GrowingFile& operator=(GrowingFile&&) = delete;

  // Adds all of the bytes or none, so that a full disk leaves no half of a row.
  void append(std::string_view bytes);
  // Waits until the bytes are on the disk. Network file systems report a full quota only now.
  void sync();

 private:
  std::filesystem::path path_;
  int descriptor_;
  std::size_t size_ = 0;
};

// A reader, or a crash, meets either the old contents or the new.
void replace_file(std::filesystem::path const& path, std::string_view bytes);

// Where replace_file keeps the new contents until they are complete.
std::filesystem::path partial_path(std::filesystem::path path);

}  // namespace ekeland
