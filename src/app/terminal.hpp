#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

namespace ekeland {

// To standard output. Throws RunError if it cannot be written, since a script relies on it.
void print_result(std::string_view text);

// "kind: text" on standard error.
void print_message(std::string_view kind, std::string_view text);
void print_messages(std::string_view kind, std::vector<std::string> const& texts);

// Of standard error; 0 if that is a file, a pipe or a terminal that cannot redraw a line.
int terminal_columns();

// Its message, or advice if it means that memory ran out.
std::string cause_of(std::exception const& error);

}  // namespace ekeland
