#include "command_line.hpp"
#include "process.hpp"

int main(int argc, char** argv) {
  ekeland::set_up_process();
  return static_cast<int>(ekeland::run_command_line({argv + 1, argv + argc}));
}
