#include "manifest.hpp"

#include <fmt/core.h>

#include <fstream>
#include <system_error>

#include "ekeland/core/error.hpp"
#include "file_names.hpp"

namespace ekeland {
namespace {

namespace fs = std::filesystem;

// An edited list must not lead outside its folder.
bool is_plain_name(std::string const& name) {
  return !name.empty() && name != "." && name != ".." && name.find('/') == std::string::npos;
}

void remove_file(fs::path const& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) throw RunError(fmt::format("cannot remove {}: {}", path.string(), error.message()));
}

void remove_with_partial(fs::path const& path) {
  remove_file(path);
  remove_file(partial_path(path));
}

std::set<std::string> kept_files(fs::path const& folder, bool is_continued) {
  auto names = listed_files(folder);
  if (is_continued) return names;
  for (auto const& name : names) remove_with_partial(folder / name);
  return {};
}

}  // namespace

Manifest::Manifest(fs::path const& folder, bool is_continued)
    : folder_(folder),
      names_(kept_files(folder, is_continued)),
      list_(folder / file_names::manifest,
            is_continued ? whole_lines(folder / file_names::manifest).size() : 0) {}

void Manifest::remove(std::string const& name) const {
  if (lists(name)) remove_with_partial(folder_ / name);
}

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
  std::ifstream list(folder / file_names::manifest);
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
