#include "core/kokkos_settings.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <cstdlib>
#include <optional>
#include <sstream>

#include "ekeland/core/error.hpp"

namespace ekeland {
namespace {

// A value, and the flag or variable that it came from.
struct Setting {
  std::string name;
  std::string value;

  [[noreturn]] void refuse(std::string const& wanted) const {
    throw InputError(fmt::format("{} is '{}', but must be {}", name, value, wanted));
  }

  void require_number(int least, int most, std::string const& wanted) const {
    int number = 0;
    char const* const end = value.data() + value.size();
    auto const [rest, error] = std::from_chars(value.data(), end, number);
    if (error != std::errc() || rest != end || number < least || number > most) refuse(wanted);
  }

  void require_one_of(std::initializer_list<char const*> words, std::string const& wanted) const {
    auto const matches = [&](char const* word) { return strcasecmp(word, value.c_str()) == 0; };
    if (std::none_of(words.begin(), words.end(), matches)) refuse(wanted);
  }
};

std::optional<Setting> variable(std::string const& name) {
  char const* const value = std::getenv(name.c_str());
  return value == nullptr ? std::nullopt : std::optional(Setting{name, value});
}

// For "num-threads": --kokkos-num-threads, and KOKKOS_NUM_THREADS.
std::vector<Setting> settings_for(std::string const& option, std::vector<std::string> const& flags,
                                  std::string const& if_bare = "") {
  std::vector<Setting> found;
  std::string const name = "--kokkos-" + option;
  for (auto const& flag : flags) {
    if (flag == name) found.push_back({name, if_bare});
    if (flag.rfind(name + "=", 0) == 0) found.push_back({name, flag.substr(name.size() + 1)});
  }
  std::string upper = name.substr(2);
  for (char& letter : upper) letter = letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
  if (auto const setting = variable(upper)) found.push_back(*setting);
  return found;
}

void require_device(Setting const& setting, int count) {
  setting.require_number(0, count - 1,
                         fmt::format("the number of a device, from 0 to {}", count - 1));
}

// Kokkos numbers only these.
int visible_devices(int count) {
  auto const list = variable("KOKKOS_VISIBLE_DEVICES");
  if (!list) return count;
  if (list->value.empty()) list->refuse("a list of devices, such as 0,1");
  int visible = 0;
  std::istringstream entries(list->value);
  for (std::string entry; std::getline(entries, entry, ','); ++visible)
    require_device({"an entry of " + list->name, entry}, count);
  return visible;
}

bool has_chosen_device(std::vector<std::string> const& flags) {
  auto const names_device = [](std::string const& flag) {
    return flag.find("device") != std::string::npos;
  };
  auto const variables = {"KOKKOS_DEVICE_ID", "KOKKOS_MAP_DEVICE_ID_BY", "KOKKOS_NUM_DEVICES",
                          "KOKKOS_RAND_DEVICES", "CTEST_KOKKOS_DEVICE_TYPE"};
  return std::any_of(flags.begin(), flags.end(), names_device) ||
         std::any_of(variables.begin(), variables.end(),
                     [](char const* name) { return variable(name).has_value(); });
}

}  // namespace

std::vector<std::string> checked_kokkos_flags(std::vector<std::string> flags, int device_count,
                                              LocalRank rank) {
  int const visible = device_count > 0 ? visible_devices(device_count) : INT_MAX;
  for (auto const& setting : settings_for("num-threads", flags))
    setting.require_number(1, INT_MAX, "a whole number of at least 1");
  for (auto const& setting : settings_for("device-id", flags)) require_device(setting, visible);
  for (auto const& setting : settings_for("map-device-id-by", flags)) {
    if (setting.value != "mpi_rank" && setting.value != "random")
      setting.refuse("mpi_rank or random");
  }
  for (char const* const option : {"disable-warnings", "print-configuration", "tune-internals"}) {
    for (auto const& setting : settings_for(option, flags, "true"))
      setting.require_one_of({"true", "yes", "1", "false", "no", "0"}, "true or false");
  }
  if (rank.count > 1 && device_count > 1 && !has_chosen_device(flags))
    flags.push_back("--kokkos-device-id=" + std::to_string(rank.local_index % visible));
  return flags;
}

}  // namespace ekeland
