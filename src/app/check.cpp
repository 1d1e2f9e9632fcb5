#include "commands.hpp"
#include "ekeland/io/deck.hpp"
#include "terminal.hpp"

namespace ekeland {

ExitStatus check_command(DeckArguments const& arguments) {
  auto const deck = read_deck(arguments.path, arguments.overrides);
  print_messages("warning", deck.warnings);
  print_result(deck.resolved);
  return ExitStatus::done;
}

}  // namespace ekeland
