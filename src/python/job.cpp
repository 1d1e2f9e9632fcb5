#include "python/job.hpp"

#include <chrono>
#include <utility>

#include "app/process.hpp"
#include "app/progress.hpp"
#include "app/recorded_solve.hpp"
#include "io/output/summary.hpp"

namespace ekeland::python {

class Job::Watcher final : public Observer {
 public:
  explicit Watcher(Job& job) : job_(job), notes_(job.deck_.warnings) {}

  void on_iteration(IterationReport const& report) override {
    auto line = progress_line(report, seconds(), 0);
    std::lock_guard const lock(job_.mutex_);
    job_.progress_ = std::move(line);
  }
  void on_note(std::string const& note) override { notes_.push_back(note); }
  Request poll() override { return job_.is_stopped_ ? Request::stop : Request::proceed; }

  std::vector<std::string> const& notes() const { return notes_; }
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  Job& job_;
  std::vector<std::string> notes_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

std::vector<std::string> Job::read(std::filesystem::path const& path,
                                   std::optional<std::string> const& text,
                                   std::vector<std::string> const& overrides) {
  deck_ = text ? parse_deck(*text, path.string(), overrides) : read_deck(path, overrides);
  return deck_.warnings;
}

std::unique_ptr<SolvedRun> Job::solve(std::optional<std::filesystem::path> const& folder,
                                      bool overwrite) {
  start_kokkos();
  check_device(deck_.problem, deck_.solver);
  Watcher watcher(*this);
  Result result;
  if (folder) {
    int const writers = writer_threads();
    OutputFolder files(*folder, deck_, this_platform(),
                       overwrite ? EarlierResults::overwrite : EarlierResults::keep);
    files.write_in_background(writers);
    result = solve_and_record(deck_, {}, files, watcher);
  } else {
    result = resume_unchecked(deck_.problem, deck_.solver, {}, watcher);
  }
  if (result.status == Status::stopped) return nullptr;
  summary_ = summary_json({status_name(result.status),
                           {},
                           method_name(deck_.solver.method),
                           this_platform(),
                           watcher.seconds(),
                           result.scale,
                           result.outputs,
                           watcher.notes()});
  return std::make_unique<SolvedRun>(deck_.problem, std::move(result.solution));
}

std::string Job::progress() const {
  std::lock_guard const lock(mutex_);
  return progress_;
}

}  // namespace ekeland::python
