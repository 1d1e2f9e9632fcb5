#include "program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>
#include <utility>

namespace ekeland {

Process::Process(TemporaryFolder const& folder, std::vector<std::string> arguments,
                 rlim_t file_size_limit, std::vector<std::string> const& launcher) {
  arguments.insert(arguments.begin(), EKELAND_PROGRAM);
  arguments.insert(arguments.begin(), launcher.begin(), launcher.end());
  std::vector<char*> argv(arguments.size() + 1, nullptr);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();

  auto const out = streams_ / "out";
  auto const err = streams_ / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());
  rlimit own{};
  getrlimit(RLIMIT_FSIZE, &own);
  rlimit const inherited{std::min(own.rlim_cur, file_size_limit), own.rlim_max};
  setrlimit(RLIMIT_FSIZE, &inherited);
  int const error = posix_spawn(&child_, argv[0], &actions, nullptr, argv.data(), environ);
  setrlimit(RLIMIT_FSIZE, &own);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), arguments[0]);
}

Process::~Process() {
  send(SIGKILL);
  if (child_ != 0) waitpid(child_, nullptr, 0);
}

bool Process::has_ended() {
  if (child_ != 0 && waitpid(child_, &status_, WNOHANG) == child_) child_ = 0;
  return child_ == 0;
}

void Process::send(int signal) const {
  if (child_ != 0) kill(child_, signal);
}

Outcome Process::wait() {
  if (child_ != 0 && waitpid(std::exchange(child_, 0), &status_, 0) < 0) {
    throw std::system_error(errno, std::generic_category());
  }
  return {WIFEXITED(status_) ? WEXITSTATUS(status_) : 128 + WTERMSIG(status_), streams_.read("out"),
          streams_.read("err")};
}

Outcome run_program(TemporaryFolder const& folder, std::vector<std::string> arguments) {
  return Process(folder, std::move(arguments)).wait();
}

}  // namespace ekeland
