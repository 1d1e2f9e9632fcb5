#include "ekeland/io/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "ekeland/core/error.hpp"
#include "file_names.hpp"

namespace ekeland {
namespace {

// The manifest carries the lock: it is never replaced, and NFS locks only what is open for writing.
int open_manifest(std::filesystem::path const& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw RunError(fmt::format("cannot create the folder {}: {}; choose another with --output",
                               folder.string(), error.message()));
  }
  auto const path = folder / file_names::manifest;
  int const descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    throw RunError(
        fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(errno)));
  }
  return descriptor;
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path const& folder) : descriptor_(open_manifest(folder)) {
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  is_enforced_ = false;
  if (errno != EWOULDBLOCK) return;
  ::close(descriptor_);
  throw InputError(
      fmt::format("another run is writing {}; wait for it or stop it, or choose another folder",
                  folder.string()));
}

FolderLock::~FolderLock() { ::close(descriptor_); }

}  // namespace ekeland
