#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace ekeland {

// A file that grows at its end, unbuffered. Every failure is a RunError that names it.
class GrowingFile {
 public:
  // Of a file that exists, keeps only so many bytes.
  explicit GrowingFile(std::filesystem::path path, std::size_t kept = 0);
  ~GrowingFile();
  GrowingFile(GrowingFile const&) = delete;
  GrowingFile& operator=(GrowingFile const&) = delete;
  GrowingFile(GrowingFile&&) = delete;
  GrowingFile& operator=(GrowingFile&&) = delete;

  // Adds all of the bytes or none, so that a full disk leaves no half of a row.
  void append(std::string_view bytes);
  // Waits until the bytes are on the disk. Network file systems report a full quota only now.
  void sync();
  std::size_t size() const { return size_; }

 private:
  std::filesystem::path path_;
  int descriptor_;
  std::size_t size_;
};

// A reader, or a crash, meets either the old contents or the new. With a `backup`, the old contents
// move there just before, and for that moment only the backup exists.
void replace_file(std::filesystem::path const& path, std::string_view bytes,
                  std::filesystem::path const& backup = {});

// Up to `limit` bytes, of which the last is a newline. Empty if the file cannot be read.
std::string whole_lines(std::filesystem::path const& path, std::size_t limit = std::string::npos);

// Where replace_file keeps the new contents until they are complete.
std::filesystem::path partial_path(std::filesystem::path path);

}  // namespace ekeland
