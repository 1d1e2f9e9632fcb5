#include <csignal>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "command_line.hpp"

int main(int argc, char** argv) {
  // A limit on file size then fails the write, which is reported, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  // Freed memory stays with the process, which spares each large array its page faults.
  constexpr int kept_bytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kept_bytes);
  mallopt(M_TRIM_THRESHOLD, kept_bytes);
#endif
  // VTK would start a pool of threads only to find the range of each array.
  setenv("VTK_SMP_BACKEND_IN_USE", "Sequential", 0);
  return static_cast<int>(ekeland::run_command_line({argv + 1, argv + argc}));
}
