#include <csignal>

#include "command_line.hpp"

int main(int argc, char** argv) {
  // A limit on file size then fails the write, which is reported, instead of killing the process.
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(ekeland::run_command_line({argv + 1, argv + argc}));
}
