#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace ekeland {

// The one way in which a run is told to stop: by SIGINT, SIGTERM or SIGUSR1, or by the clock.
// A second SIGINT, two seconds or more after the first signal, ends the process at once.
class StopWatch {
 public:
  // Installs the signal handlers, and starts the clock.
  explicit StopWatch(std::optional<double> limit_seconds);

  // Such as "SIGTERM"; empty as long as the run may go on.
  std::string cause() const;

 private:
  std::optional<double> limit_seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace ekeland
