#include "method/majorant/time/run_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/checkpoint.hpp"
#include "method/majorant/ansatz/unit.hpp"

namespace ekeland::majorant {

RunRecord::RunRecord(Problem const& given, double unit, ProblemAnalysis const& analysis,
                     std::vector<double> const& output_times, Archive const& checkpoint,
                     Observer& observer)
    : observer_(observer),
      solution_(checkpoint.empty() ? std::make_unique<SlabSolution>(given, unit)
                                   : std::make_unique<SlabSolution>(given, checkpoint)),
      result_(checkpoint.empty() ? Result{} : restore_result(Method::majorant, checkpoint)),
      output_times_(continued_output_times(result_, solution_->reached_time(), output_times)),
      bound_(analysis, output_times_,
             [&observer](std::string const& note) { observer.on_note(note); }) {
  check_final_time(analysis.problem, solution_->reached_time());
  if (!checkpoint.empty()) bound_.restore(checkpoint, solution_->slabs().size());
}

Archive RunRecord::archive() const {
  Archive archive = solution_->archive();
  store_result(Method::majorant, result_, archive);
  bound_.store(archive);
  return archive;
}

std::vector<double> RunRecord::outputs_until(double time) const {
  auto const first = output_times_.begin() + static_cast<std::ptrdiff_t>(result_.outputs.size());
  return {first, std::upper_bound(first, output_times_.end(), time)};
}

void RunRecord::accept(SlabDefects const& blank, Slab const& slab, Certificate const& certificate,
                       SolutionMeter& meter) {
  auto const [at_start, at_end] = meter.sizes_at_ends(slab);
  if (!std::isfinite(at_start.rms + at_end.rms)) {
    throw RunError(
        fmt::format("training diverged between t = {:.6g} and {:.6g}: the solution is not finite",
                    blank.start, blank.end));
  }
  if (solution_->slabs().empty()) result_.scale = at_start.rms * solution_->unit();
  bound_.append(blank, slab, certificate,
                {std::max(at_start.rms, at_end.rms),
                 std::min(at_start.occupied_share, at_end.occupied_share)});
  solution_->append(slab);
  Defects const loss = certificate.estimates.weighted(bound_.sum().loss_weights(blank));
  for (auto const& output : meter.reports(slab, outputs_until(blank.end)))
    write_output(output, loss);
}

void RunRecord::write_output(OutputReport output, Defects const& loss) {
  output.functional = loss.total();
  output.terms = named(loss);
  output.error_bound = bound_.at(output.time);
  leave_unit(solution_->unit(), output);
  result_.scale = std::max(result_.scale, output.rms);
  result_.outputs.push_back(output);
  observer_.on_output(output, *solution_);
}

Status RunRecord::judge(double tolerance) const {
  double const allowed = tolerance * result_.scale;
  double worst = 0;
  for (auto const& output : result_.outputs) {
    if (output.time > 0) worst = std::max(worst, output.error_bound.value_or(HUGE_VAL));
  }
  if (worst <= allowed) return Status::done;
  if (bound_.exists()) {
    observer_.on_note(
        fmt::format("the bound reaches {:.3g}, above Tolerance x scale = {:.3g}; a larger Time "
                    "Budget may lower it",
                    worst, allowed));
  }
  return Status::tolerance_missed;
}

Result RunRecord::close(Status status) {
  result_.status = status;
  result_.solution = std::move(solution_);
  return std::move(result_);
}

}  // namespace ekeland::majorant
