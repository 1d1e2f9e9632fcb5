#include "history.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

namespace ekeland {
namespace {

std::string cell(std::optional<double> value) { return value ? fmt::format(",{}", *value) : ","; }

}  // namespace

History::History(std::filesystem::path const& path, std::vector<std::string> term_names,
                 std::size_t kept)
    : file_(path, kept == 0 ? 0 : whole_lines(path, kept).size()),
      term_names_(std::move(term_names)) {
  if (file_.size() > 0) return;
  std::string header = "step,iteration,time,wall_seconds,functional";
  for (auto const& name : term_names_) header += "," + name;
  file_.append(header + ",mse,max_error,relative_error,energy\n");
}

std::size_t History::sync() {
  file_.sync();
  return file_.size();
}

void History::add(IterationReport const& report, double wall_seconds) {
  auto row =
      fmt::format("{},{},{},{:.3f}", report.step, report.iteration, report.time, wall_seconds);
  row += cell(report.functional);
  for (auto const& name : term_names_) row += cell(term_value(report.terms, name));
  auto const& errors = report.errors;
  row +=
      errors ? cell(errors->mse) + cell(errors->max_error) + cell(errors->relative_error) : ",,,";
  file_.append(row + cell(report.energy) + '\n');
}

}  // namespace ekeland
