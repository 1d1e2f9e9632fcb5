#include "file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <system_error>
#include <tuple>
#include <utility>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

RunError write_error(std::filesystem::path const& path, int code) {
  return RunError{
      fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(code))};
}

}  // namespace

GrowingFile::GrowingFile(std::filesystem::path path, std::size_t kept)
    : path_(std::move(path)),
      descriptor_(::open(path_.c_str(),
                         O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | (kept == 0 ? O_TRUNC : 0),
                         0666)),
      size_(kept) {
  if (descriptor_ < 0) throw write_error(path_, errno);
  if (kept > 0 && ::ftruncate(descriptor_, static_cast<off_t>(kept)) != 0) {
    int const code = errno;
    ::close(descriptor_);
    throw write_error(path_, code);
  }
}

GrowingFile::~GrowingFile() { ::close(descriptor_); }

void GrowingFile::append(std::string_view bytes) {
  for (auto rest = bytes; !rest.empty();) {
    auto const written = ::write(descriptor_, rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(written));
    } else if (int const code = errno; code != EINTR) {
      std::ignore = ::ftruncate(descriptor_, static_cast<off_t>(size_));
      throw write_error(path_, code);
    }
  }
  size_ += bytes.size();
}

void GrowingFile::sync() {
  // EINVAL comes from file systems that have nothing to synchronise.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) throw write_error(path_, errno);
}

std::filesystem::path partial_path(std::filesystem::path path) {
  path += ".partial";
  return path;
}

void replace_file(std::filesystem::path const& path, std::string_view bytes,
                  std::filesystem::path const& backup) {
  auto const partial = partial_path(path);
  try {
    GrowingFile file(partial);
    file.append(bytes);
    file.sync();
    if (!backup.empty() && std::rename(path.c_str(), backup.c_str()) != 0 && errno != ENOENT) {
      throw write_error(backup, errno);
    }
    if (std::rename(partial.c_str(), path.c_str()) != 0) throw write_error(path, errno);
  } catch (RunError const&) {
    ::unlink(partial.c_str());
    throw;
  }
}

std::string whole_lines(std::filesystem::path const& path, std::size_t limit) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  std::string const text = bytes.str().substr(0, limit);
  return text.substr(0, text.rfind('\n') + 1);
}

}  // namespace ekeland
