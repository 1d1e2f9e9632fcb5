// Solves a deck into a new output folder: from_deck DECK FOLDER

#include <ekeland/core/runtime.hpp>
#include <ekeland/io/output_folder.hpp>
#include <exception>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: from_deck DECK FOLDER\n";
    return 2;
  }
  auto const deck = ekeland::read_deck(argv[1]);
  ekeland::Runtime const kokkos;
  ekeland::Platform const platform{"from_deck", ekeland::backend_name(), ekeland::thread_count()};
  ekeland::OutputFolder folder(argv[2], deck, platform, ekeland::EarlierResults::keep);
  auto const result = ekeland::solve(deck.problem, deck.solver, folder);
  folder.finish(result.status, result.scale);
  return result.status == ekeland::Status::done ? 0 : 3;
} catch (std::exception const& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
