#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ekeland/io/output_folder.hpp"
#include "ekeland/method/observer.hpp"

namespace ekeland {

struct Summary {
  std::string status = "running";
  // The cause of a failure.
  std::optional<std::string> message;
  std::string method;
  Platform platform;
  double wall_seconds = 0;
  std::optional<double> scale;
  std::vector<OutputReport> outputs;
  std::vector<std::string> notes;
};

std::string status_name(Status status);
std::string summary_json(Summary const& summary);

}  // namespace ekeland
