#pragma once

#include <optional>
#include <ostream>
#include <string>

#include "ekeland/method/observer.hpp"

namespace ekeland {

// Such as "42 s", "7 min 05 s" or "2 h 10 min".
std::string format_duration(double seconds);

// Fits 80 columns. The head start is the progress that took none of the elapsed seconds.
std::string progress_line(IterationReport const& report, double elapsed, double head_start);

// Shows how a run is going: on a terminal as one line that is redrawn, in a log as a line now and
// then. The caller keeps the clock.
class Progress {
 public:
  // With 0 columns the stream is a log.
  Progress(std::ostream& stream, int columns, bool is_resumed = false)
      : stream_(stream), columns_(columns) {
    if (!is_resumed) head_start_ = 0;
  }

  void update(IterationReport const& report, double elapsed_seconds);
  // Makes way for other text.
  void clear();

 private:
  std::ostream& stream_;
  int columns_;
  std::optional<double> last_shown_;
  bool line_is_open_ = false;
  // What a resumed run had done before, which took none of the elapsed time.
  std::optional<double> head_start_;
};

}  // namespace ekeland
