#pragma once

#include "ekeland/method/solve.hpp"

namespace ekeland {

enum class ExitStatus { done = 0, failure = 1, bad_input = 2, tolerance_missed = 3, stopped = 4 };

inline ExitStatus exit_status_of(Status status) {
  if (status == Status::stopped) return ExitStatus::stopped;
  return status == Status::done ? ExitStatus::done : ExitStatus::tolerance_missed;
}

}  // namespace ekeland
