#include "ekeland/method/landscape.hpp"

#include <fmt/core.h>

#include <cmath>
#include <regex>

#include "commands.hpp"
#include "ekeland/core/runtime.hpp"
#include "ekeland/io/output_folder.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

WeightName parse_weight(std::string const& text) {
  std::regex const form(R"( *([Wwb])(\d{1,6}) *\[ *(\d{1,6}) *(?:, *([1-9]\d{0,5}) *)?\] *)");
  std::smatch parts;
  if (text.size() > 100 || !std::regex_match(text, parts, form) ||
      (parts[1] == "b") == parts[4].matched) {
    throw InputError(fmt::format(
        "--weight '{}' names no weight; write W3[46,60] or b1[60], counting from 1", text));
  }
  return {std::stoi(parts[2]), std::stoi(parts[3]), parts[4].matched ? std::stoi(parts[4]) : 0};
}

LandscapeRequest request_of(LandscapeArguments const& arguments) {
  if (arguments.network == "dual" && !arguments.frozen.empty()) {
    throw InputError("--frozen applies to the primal network only; leave it out");
  }
  if (!(arguments.from < arguments.to) || !std::isfinite(arguments.to - arguments.from)) {
    throw InputError("give a finite --from that is less than a finite --to");
  }
  LandscapeRequest request;
  if (arguments.frozen == "dual") request.loss = Loss::primal_with_frozen_network;
  if (arguments.network == "dual") request.loss = Loss::dual;
  request.step = arguments.step;
  for (auto const& text : arguments.weights) request.weights.push_back(parse_weight(text));
  for (int i = 0; i < arguments.count; ++i) {
    double const share = i / (arguments.count - 1.0);
    request.values.push_back((1 - share) * arguments.from + share * arguments.to);
  }
  return request;
}

}  // namespace

ExitStatus landscape_command(LandscapeArguments const& arguments,
                             std::vector<std::string> const& kokkos_flags) {
  auto const request = request_of(arguments);
  auto const [deck, archive] = read_output_folder(arguments.folder);
  Runtime const runtime(kokkos_flags);
  std::string table = "network,weight,value,loss,trained\n";
  for (auto const& landscape : landscapes(deck.problem, deck.solver, archive, request)) {
    for (std::size_t i = 0; i < request.values.size(); ++i) {
      table += fmt::format("{},\"{}\",{:.15g},{},{}\n", arguments.network, landscape.weight.text(),
                           request.values[i], landscape.losses[i], landscape.trained_value);
    }
  }
  print_result(table);
  return ExitStatus::done;
}

}  // namespace ekeland
