#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <string>
#include <vector>

#include "io/output/temporary_folder.hpp"

namespace ekeland {

struct Outcome {
  // 128 + n after signal n, as a shell reports it.
  int status = 0;
  std::string out;
  std::string err;
};

// The real ekeland, started without a shell in the given working folder.
class Process {
 public:
  // No file may grow beyond the limit, as on a full disk.
  Process(TemporaryFolder const& folder, std::vector<std::string> arguments,
          rlim_t file_size_limit = RLIM_INFINITY, std::vector<std::string> const& launcher = {});
  ~Process();
  Process(Process const&) = delete;
  Process& operator=(Process const&) = delete;

  bool has_ended();
  void send(int signal) const;
  Outcome wait();

 private:
  TemporaryFolder streams_;
  pid_t child_ = 0;
  int status_ = 0;
};

Outcome run_program(TemporaryFolder const& folder, std::vector<std::string> arguments);

}  // namespace ekeland
