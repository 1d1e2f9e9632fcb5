#include "progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace ekeland {
namespace {

constexpr double redraw_seconds = 0.1;
constexpr char const* erase_line = "\r\033[K";

// A short run shows signs of life, and a run of a day leaves a log that can still be read.
double log_seconds(double elapsed) { return std::clamp(elapsed / 10, 2.0, 60.0); }

}  // namespace

std::string progress_line(IterationReport const& report, double elapsed, double head_start) {
  auto line = report.step == 0 ? std::string("initial fit") : fmt::format("step {}", report.step);
  if (report.step > 0 && report.step_count > 0) line += fmt::format("/{}", report.step_count);
  line += fmt::format(" k={}", report.iteration);
  if (report.functional) line += fmt::format("  functional {:.2e}", *report.functional);
  if (auto const& errors = report.errors) {
    line += errors->relative_error ? fmt::format("  rel. error {:.2e}", *errors->relative_error)
                                   : fmt::format("  RMS error {:.2e}", std::sqrt(errors->mse));
  }
  if (report.progress > head_start) {
    double const left =
        elapsed * std::max(1 - report.progress, 0.0) / (report.progress - head_start);
    line += fmt::format("  {} left", format_duration(left));
  }
  return line;
}

std::string format_duration(double seconds) {
  auto const whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

void Progress::update(IterationReport const& report, double elapsed_seconds) {
  if (!head_start_) head_start_ = report.progress;
  double const interval = columns_ > 0 ? redraw_seconds : log_seconds(elapsed_seconds);
  if (last_shown_ && elapsed_seconds - *last_shown_ < interval) return;
  last_shown_ = elapsed_seconds;
  auto const line = progress_line(report, elapsed_seconds, *head_start_);
  line_is_open_ = columns_ > 0;
  // A line that wraps cannot be redrawn.
  stream_ << (line_is_open_ ? erase_line + line.substr(0, columns_ - 1) : line + '\n')
          << std::flush;
}

void Progress::clear() {
  if (!line_is_open_) return;
  stream_ << erase_line << std::flush;
  line_is_open_ = false;
  last_shown_.reset();
}

}  // namespace ekeland
