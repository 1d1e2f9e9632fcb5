#include "terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <system_error>

#include "ekeland/core/error.hpp"

namespace ekeland {

void print_result(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw RunError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void print_message(std::string_view kind, std::string_view text) {
  std::cerr << kind << ": " << text << '\n';
}

void print_messages(std::string_view kind, std::vector<std::string> const& texts) {
  for (auto const& text : texts) print_message(kind, text);
}

int terminal_columns() {
  constexpr int usual_columns = 80;
  char const* const kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return 0;
  winsize size{};
  bool const known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return known ? size.ws_col : usual_columns;
}

// Kokkos throws no type of its own when it cannot allocate a View or scratch memory.
std::string cause_of(std::exception const& error) {
  std::string message = error.what();
  if (dynamic_cast<std::bad_alloc const*>(&error) == nullptr &&
      message.find("failed to allocate") == std::string::npos)
    return message;
  return "out of memory; use fewer points, or a smaller network or slice";
}

}  // namespace ekeland
