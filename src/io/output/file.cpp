#include "file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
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

GrowingFile::GrowingFile(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(
          ::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) throw write_error(path_, errno);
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

void replace_file(std::filesystem::path const& path, std::string_view bytes) {
  auto const partial = partial_path(path);
  try {
    GrowingFile file(partial);
    file.append(bytes);
    file.sync();
    if (std::rename(partial.c_str(), path.c_str()) != 0) throw write_error(path, errno);
  } catch (RunError const&) {
    ::unlink(partial.c_str());
    throw;
  }
}

}  // namespace ekeland
