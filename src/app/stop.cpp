#include "stop.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace ekeland {
namespace {

// Any thread may take a signal.
std::atomic<int> first_signal{0};
std::atomic<std::time_t> first_signal_time{0};

// Wrappers such as timeout send one signal twice in a row, which is no sign of impatience.
extern "C" void note_signal(int number) {
  std::time_t const now = std::time(nullptr);
  if (first_signal == 0) {
    first_signal_time = now;
    first_signal = number;
  } else if (number == SIGINT && now > first_signal_time + 1) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

StopWatch::StopWatch(std::optional<double> limit_seconds) : limit_seconds_(limit_seconds) {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  for (int const number : {SIGINT, SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
}

std::string StopWatch::cause() const {
  if (int const number = first_signal; number != 0) {
    return number == SIGINT ? "SIGINT" : number == SIGTERM ? "SIGTERM" : "SIGUSR1";
  }
  std::chrono::duration<double> const elapsed = std::chrono::steady_clock::now() - start_;
  return limit_seconds_ && elapsed.count() >= *limit_seconds_ ? "--stop-after" : "";
}

}  // namespace ekeland
