#include "results_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace ekeland {
namespace {

using Figure = std::optional<double>;

struct Column {
  char const* title;
  Figure (*figure)(OutputReport const&);
};

// The bound stands next to the error that it bounds.
constexpr std::array<Column, 5> columns{{
    {"RMS of u", [](OutputReport const& output) { return Figure(output.rms); }},
    {"functional", [](OutputReport const& output) { return output.functional; }},
    {"error bound", [](OutputReport const& output) { return output.error_bound; }},
    {"RMS error",
     [](OutputReport const& output) {
       return output.errors ? Figure(std::sqrt(output.errors->mse)) : std::nullopt;
     }},
    {"rel. error",
     [](OutputReport const& output) {
       return output.errors ? output.errors->relative_error : std::nullopt;
     }},
}};

std::string cell(std::string const& text) { return fmt::format("{:>13}", text); }

std::string remark_on_time_zero(std::vector<OutputReport> const& outputs,
                                MajorantOptions const& options) {
  double scale = 0;
  for (auto const& output : outputs) scale = std::max(scale, output.rms);
  auto const& first = outputs.front();
  double const allowed = options.allowed_error(scale);
  if (first.time > 0 || first.error_bound.value_or(0) <= allowed) return {};
  return fmt::format(
      "The bound at time 0 is above {} = {:.3g}, which applies after time 0 only.\n",
      allowed == options.absolute_tolerance ? "Absolute Tolerance" : "Tolerance x scale", allowed);
}

}  // namespace

std::string results_table(std::vector<OutputReport> const& outputs, MajorantOptions const& options,
                          bool is_steady) {
  if (outputs.empty()) return {};
  std::vector<Column> shown;
  for (auto const& column : columns) {
    auto const has_figure = [&](auto const& output) { return column.figure(output).has_value(); };
    if (std::any_of(outputs.begin(), outputs.end(), has_figure)) shown.push_back(column);
  }
  auto table = cell("time");
  for (auto const& column : shown) table += cell(column.title);
  for (auto const& output : outputs) {
    table += '\n' + cell(is_steady ? "steady" : fmt::format("{:.6g}", output.time));
    for (auto const& column : shown) {
      auto const figure = column.figure(output);
      table += cell(figure ? fmt::format("{:.3e}", *figure) : "-");
    }
  }
  return table + '\n' + remark_on_time_zero(outputs, options);
}

}  // namespace ekeland
