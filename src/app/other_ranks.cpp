#include "other_ranks.hpp"

#include <sstream>

#include "ekeland/core/ranks.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/method/solve.hpp"

namespace ekeland {
namespace {

void share(std::string& deck, Archive& checkpoint) {
  std::string names;
  for (auto const& array : checkpoint) names += array.first + '\n';
  ranks::from_first(deck);
  ranks::from_first(names);
  std::istringstream lines(names);
  for (std::string name; std::getline(lines, name);) ranks::from_first(checkpoint[name]);
}

// A signal may reach any one of the ranks.
class Assistant : public Observer {
 public:
  explicit Assistant(StopWatch const& stop) : stop_(stop) {}
  Request poll() override { return stop_.cause().empty() ? Request::proceed : Request::stop; }

 private:
  StopWatch const& stop_;
};

}  // namespace

void brief_other_ranks(Deck const& deck, Archive checkpoint) {
  std::string text = deck.resolved;
  share(text, checkpoint);
}

ExitStatus assist_first_rank(StopWatch const& stop, std::vector<std::string> const& kokkos_flags) {
  std::string text;
  Archive checkpoint;
  share(text, checkpoint);
  Deck const deck = parse_deck(text, "deck.yaml");
  Runtime const runtime(kokkos_flags);
  Assistant assistant(stop);
  return exit_status_of(resume_unchecked(deck.problem, deck.solver, checkpoint, assistant).status);
}

}  // namespace ekeland
