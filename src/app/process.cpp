#include "process.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "ekeland/core/error.hpp"
#include "ekeland/core/ranks.hpp"
#include "ekeland/core/runtime.hpp"

namespace ekeland {

void set_up_process() {
  // A limit on file size then fails the write, which is reported, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  // Freed memory stays with the process, which spares each large array its page faults.
  constexpr int kept_bytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kept_bytes);
  mallopt(M_TRIM_THRESHOLD, kept_bytes);
#endif
  keep_vtk_on_one_thread();
}

void keep_vtk_on_one_thread() { setenv("VTK_SMP_BACKEND_IN_USE", "Sequential", 0); }

std::string program_version() { return EKELAND_VERSION; }

// A run that was given one thread keeps to it.
int writer_threads() {
  constexpr int most = 8;
  char const* const setting = std::getenv("EKELAND_WRITER_THREADS");
  if (setting == nullptr) return thread_count() > 1 ? std::min(thread_count(), most) : 0;
  std::string const text = setting;
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '0' + most) return text[0] - '0';
  throw InputError(
      fmt::format("EKELAND_WRITER_THREADS is '{}', but must be a number from 0 to {}", text, most));
}

Platform this_platform() {
  return {EKELAND_VERSION, backend_name(), thread_count(), ranks::count()};
}

}  // namespace ekeland
