// A Kokkos Tools library: how much of a whole process goes to kernels and the BLAS, which a device
// can speed up, and how often the host waits. It is for CPU back ends, whose kernels block.

#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace {

constexpr std::size_t listed_labels = 12;

double seconds_since_boot() {
  timespec now{};
  clock_gettime(CLOCK_BOOTTIME, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double start_of_process() {
  constexpr int fields_after_name = 20;
  std::ifstream stat("/proc/self/stat");
  std::string field;
  std::getline(stat, field, ')');
  for (int i = 0; i < fields_after_name; ++i) stat >> field;
  return std::stod(field) / static_cast<double>(sysconf(_SC_CLK_TCK));
}

struct Total {
  double seconds = 0;
  long calls = 0;
};

// Only the outermost of nested kernels and calls counts.
struct Record {
  std::map<std::string, Total, std::less<>> totals;
  std::vector<bool> open;
  Total* running = nullptr;
  double began = 0;
  long waits = 0;

  void begin(std::string_view label, bool counts) {
    open.push_back(counts && running == nullptr);
    if (!open.back()) return;
    auto found = totals.find(label);
    if (found == totals.end()) found = totals.emplace(label, Total{}).first;
    running = &found->second;
    began = seconds_since_boot();
  }

  void end() {
    if (open.back()) {
      running->seconds += seconds_since_boot() - began;
      ++running->calls;
      running = nullptr;
    }
    open.pop_back();
  }
} record;

}  // namespace

extern "C" {

void kokkosp_begin_parallel_for(char const* label, std::uint32_t, std::uint64_t*) {
  record.begin(label, true);
}
void kokkosp_begin_parallel_reduce(char const* label, std::uint32_t, std::uint64_t*) {
  record.begin(label, true);
}
void kokkosp_end_parallel_for(std::uint64_t) { record.end(); }
void kokkosp_end_parallel_reduce(std::uint64_t) { record.end(); }
void kokkosp_pop_profile_region() { record.end(); }

void kokkosp_push_profile_region(char const* label) {
  std::string_view const name = label;
  record.waits += name == "ekeland::core::wait" ? 1 : 0;
  record.begin(name,
               name.find("KokkosBlas::") == 0 || name.find("_lapack") != std::string_view::npos);
}

void kokkosp_finalize_library() {
  double const whole = seconds_since_boot() - start_of_process();
  std::vector<std::pair<std::string, Total>> totals(record.totals.begin(), record.totals.end());
  std::sort(totals.begin(), totals.end(),
            [](auto const& a, auto const& b) { return a.second.seconds > b.second.seconds; });
  Total all;
  for (std::size_t i = 0; i < totals.size(); ++i) {
    auto const& [label, total] = totals[i];
    all = {all.seconds + total.seconds, all.calls + total.calls};
    if (i < listed_labels)
      std::printf("%5.1f%% %8.3f s %9ld  %s\n", 100 * total.seconds / whole, total.seconds,
                  total.calls, label.c_str());
  }
  std::printf("%5.1f%% of %.2f s in %ld kernels and calls of the BLAS and LAPACK, with %ld waits\n",
              100 * all.seconds / whole, whole, all.calls, record.waits);
}
}
