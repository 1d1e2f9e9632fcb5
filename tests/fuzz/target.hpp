#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <string_view>

#include "ekeland/core/error.hpp"

// Each target defines this. Any exception that leaves it is a fault.
extern "C" int LLVMFuzzerTestOneInput(std::uint8_t const* data, std::size_t size);

namespace ekeland::fuzz {

inline std::string_view as_text(std::uint8_t const* data, std::size_t size) {
  return {reinterpret_cast<char const*>(data), size};
}

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

inline void require(bool holds, std::string_view property, std::string_view evidence = "") {
  if (holds) return;
  std::cerr << "violated: " << property << '\n' << evidence << '\n';
  std::abort();
}

// The result, or nothing once the message of the refusal has been checked.
template <class Read, class Check>
auto unless_refused(Read read, Check check_message) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (InputError const& error) {
    check_message(std::string_view(error.what()));
    return std::nullopt;
  }
}

}  // namespace ekeland::fuzz
