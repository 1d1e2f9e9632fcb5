#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace ekeland {

// The user can mend this by changing the input. The message gives the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::string const& message) : std::runtime_error(message) {}
  InputError(std::string key, std::string const& message)
      : std::runtime_error(message), key_(std::move(key)) {}

  // The deck key at fault, such as "Problem/Source", so that a deck reader can add file and line.
  // Empty if there is none, or if the message already says where.
  std::string const& key() const { return key_; }

 private:
  std::string key_;
};

// The input was valid but the run cannot go on: divergence, no device, a full disk.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ekeland
