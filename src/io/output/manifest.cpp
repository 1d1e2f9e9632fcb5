#include "manifest.hpp"

#include <fmt/core.h>

#include <fstream>
#include <system_error>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;

constexpr char const* manifest_name = ".ekeland-files";

// An edited list must not lead outside its folder.
bool is_plain_name(std::string const& name) {
  return !name.empty() && name != "." && name != ".." && name.find('/') == std::string::npos;
}

void remove_file(fs::path const& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) throw RunError(fmt::format("cannot remove {}: {}", path.string(), error.message()));
}

fs::path const& cleared(fs::path const& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw RunError(fmt::format("cannot create the folder {}: {}; choose another with --output",
                               folder.string(), error.message()));
  }
  for (auto const& name : listed_files(folder)) {
    remove_file(folder / name);
    remove_file(partial_path(folder / name));
  }
  return folder;
}

}  // namespace

Manifest::Manifest(fs::path const& folder)
    : folder_(cleared(folder)), list_(folder / manifest_name) {}

fs::path Manifest::claim(std::string const& name) {
  auto path = folder_ / name;
  if (names_.count(name) == 0) {
    if (is_taken(path)) {
      throw RunError(fmt::format("cannot write {}: another file has that name", path.string()));
    }
    list_.append(name + '\n');
    names_.insert(name);
  }
  return path;
}

std::set<std::string> listed_files(fs::path const& folder) {
  std::set<std::string> names;
  std::ifstream list(folder / manifest_name);
  for (std::string name; std::getline(list, name);) {
    if (is_plain_name(name)) names.insert(name);
  }
  return names;
}

bool is_taken(fs::path const& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

}  // namespace ekeland
