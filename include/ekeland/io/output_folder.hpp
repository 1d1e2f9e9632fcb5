#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/io/deck.hpp"
#include "ekeland/io/restart.hpp"
#include "ekeland/method/observer.hpp"
#include "ekeland/method/solve.hpp"

namespace ekeland {

// What summary.json says about the program that made it.
struct Platform {
  std::string version;
  std::string backend;
  int threads = 1;
  int ranks = 1;
};

enum class EarlierResults { keep, overwrite };

// Throws InputError if a run of this deck would destroy results that are to be kept, or any file
// that ekeland did not write, or if another run is writing the folder. Changes nothing.
void check_output_folder(std::filesystem::path const& folder, Deck const& deck,
                         EarlierResults earlier);

// Writes the files of a run as it goes, so that they are usable whenever and however it ends.
// Every failure to write is a RunError that names the file.
class OutputFolder : public Observer {
 public:
  // Checks the folder, creates it and removes the earlier results.
  OutputFolder(std::filesystem::path const& folder, Deck const& deck, Platform const& platform,
               EarlierResults earlier);
  // Takes the files back to the checkpoint, and mends those that are missing. Needs the device.
  OutputFolder(std::filesystem::path const& folder, Restart const& restart,
               Platform const& platform);
  ~OutputFolder() override;

  // From now on, so many threads compress and write beside the solve, and the solution is stored
  // only when it has reached a new time. A file may then be missing, and a failure unreported,
  // until a later call; finish() and fail() wait for all. Call it at most once, while Kokkos runs.
  void write_in_background(int threads);

  void on_iteration(IterationReport const& report) override;
  void on_output(OutputReport const& report, Solution const& solution) override;
  void on_note(std::string const& note) override;
  // Asks for a checkpoint after new outputs, and at the deck's interval.
  Request poll() override;
  void on_checkpoint(Archive const& state) override;

  // One of these two ends the run; until then summary.json says "running".
  void finish(Status status, double scale);
  void fail(std::string const& cause);

  // The .pvd files written so far.
  std::vector<std::filesystem::path> time_series() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct StoredRun {
  Deck deck;
  Archive archive;
};

// Throws InputError if the folder holds no solution, or a damaged one.
StoredRun read_output_folder(std::filesystem::path const& folder);

std::string method_name(Method method);

}  // namespace ekeland
