#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "ekeland/core/archive.hpp"

namespace ekeland {

using Texts = std::map<std::string, std::string>;

struct Hdf5Contents {
  Archive arrays;
  Texts texts;
};

// A file that is missing, cut short or corrupt, as opposed to one of another format.
class DamagedFile : public InputError {
 public:
  explicit DamagedFile(std::string const& fault)
      : InputError(fault + "; restore it from a copy, or repeat the run"), fault_(fault) {}
  // Without a remedy.
  std::string const& fault() const { return fault_; }

 private:
  std::string fault_;
};

// The bytes of the file. The path only serves to name it.
std::string hdf5_image(std::filesystem::path const& path, Archive const& arrays,
                       Texts const& texts);
Hdf5Contents read_hdf5(std::filesystem::path const& path);

}  // namespace ekeland
