#pragma once

#include <nlohmann/json.hpp>

#include <optional>

namespace ekeland {

using Json = nlohmann::ordered_json;

// The library itself writes null for a number that is not finite.
template <class T>
Json or_null(std::optional<T> const& value) {
  return value ? Json(*value) : Json();
}

}  // namespace ekeland
