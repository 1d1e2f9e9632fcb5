#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/io/deck.hpp"
#include "ekeland/io/folder_lock.hpp"

namespace ekeland {

struct Checkpoint {
  // Of the method; empty before it has done anything.
  Archive state;
  // The resolved deck.
  std::string deck;
  std::vector<std::string> notes;
  double wall_seconds = 0;
  std::size_t history_bytes = 0;
};

// A run that was stopped, killed or finished, ready to go on.
struct Restart {
  std::shared_ptr<FolderLock> lock;
  // The folder's deck.yaml, with the overrides.
  Deck deck;
  Checkpoint checkpoint;
  // Why an older checkpoint had to serve; empty if it did not.
  std::string fallback;
};

// Locks the folder and changes nothing in it. Throws InputError if it has no sound checkpoint, or
// if the deck now differs from that of the checkpoint in a way that a run cannot follow.
Restart read_restart(std::filesystem::path const& folder,
                     std::vector<std::string> const& overrides);

}  // namespace ekeland
