#pragma once

// What the checkpoints of all methods have in common.

#include <exception>
#include <vector>

#include "ekeland/core/ranks.hpp"
#include "ekeland/method/solve.hpp"

namespace ekeland {

// Leaves the loops of a method once its state is safe.
class Stopped : public std::exception {};

// Does the most that any rank's observer asks. `state` makes the checkpoint, and is called only if
// one is wanted.
template <class State>
void poll(Observer& observer, State const& state) {
  auto const request = static_cast<Request>(ranks::largest(static_cast<int>(observer.poll())));
  if (request != Request::proceed) observer.on_checkpoint(state());
  if (request == Request::stop) throw Stopped();
}

// The outputs and the scale so far.
void store_result(Method method, Result const& result, Archive& checkpoint);
Result restore_result(Method method, Archive const& checkpoint);

// The times of the earlier outputs, and then the wanted ones that lie beyond `reached`.
std::vector<double> continued_output_times(Result const& earlier, double reached,
                                           std::vector<double> const& wanted);

// Throws InputError if the checkpoint has work beyond the final time.
void check_final_time(Problem const& problem, double end_of_work);

}  // namespace ekeland
