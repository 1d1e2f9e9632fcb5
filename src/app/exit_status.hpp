#pragma once

namespace ekeland {

enum class ExitStatus { done = 0, failure = 1, bad_input = 2, tolerance_missed = 3, stopped = 4 };

}  // namespace ekeland
