#include "recorded_solve.hpp"

#include <fmt/core.h>

#include "ekeland/core/error.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

class BothObservers final : public Observer {
 public:
  BothObservers(OutputFolder& files, Observer& user) : files_(files), user_(user) {}

  void on_iteration(IterationReport const& report) override {
    files_.on_iteration(report);
    user_.on_iteration(report);
  }
  void on_output(OutputReport const& report, Solution const& solution) override {
    user_.on_output(report, solution);
    files_.on_output(report, solution);
  }
  void on_note(std::string const& note) override {
    user_.on_note(note);
    files_.on_note(note);
  }
  Request poll() override { return user_.poll() == Request::stop ? Request::stop : files_.poll(); }
  void on_checkpoint(Archive const& state) override { files_.on_checkpoint(state); }

 private:
  OutputFolder& files_;
  Observer& user_;
};

// On a full disk this fails too, and must not hide the first failure.
void record_failure(OutputFolder& files, std::string const& cause) {
  try {
    files.fail(cause);
  } catch (RunError const& error) {
    print_message("warning", fmt::format("the failure is not recorded: {}", error.what()));
  }
}

}  // namespace

Result solve_and_record(Deck const& deck, Archive const& checkpoint, OutputFolder& files,
                        Observer& user) {
  BothObservers both(files, user);
  try {
    auto result = resume_unchecked(deck.problem, deck.solver, checkpoint, both);
    files.finish(result.status, result.scale);
    return result;
  } catch (std::exception const& error) {
    record_failure(files, cause_of(error));
    throw;
  }
}

}  // namespace ekeland
