#include "method/majorant/accounts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/checkpoint.hpp"
#include "method/majorant/majorant.hpp"

namespace ekeland::majorant {
namespace {

// What occupies less of the domain than this may have unseen parts that no sample would reveal.
constexpr double least_share = 1e-6;

std::string entry_name(std::size_t slab) { return fmt::format("state/ledger/slab{}", slab); }

std::vector<double*> numbers_of(Entry& entry) {
  Norms& norms = entry.norms;
  Defects& defects = entry.defects;
  return {&entry.start,         &entry.end,
          &entry.magnitude,     &norms.residual_discount,
          &norms.jump_discount, &norms.robin_discount,
          &defects.jump,        &defects.residual,
          &defects.gap,         &defects.flux,
          &defects.mismatch,    &defects.plain_jump};
}

bool is_rounding(double square, Entry const& entry) {
  return square <= std::pow(1e-13 * entry.magnitude, 2);
}

template <class Harm>
std::string gravest(Certificate const& certificate, Harm const& harm) {
  return std::max_element(
             certificate.doubts.begin(), certificate.doubts.end(),
             [&](Doubt const& a, Doubt const& b) { return harm(a.size) < harm(b.size); })
      ->reason;
}

}  // namespace

std::vector<ekeland::Term> named(Defects const& loss) {
  auto const names = term_names();
  return {{names[0], loss.jump},
          {names[1], loss.residual},
          {names[2], loss.gap},
          {names[3], loss.flux + loss.mismatch}};
}

Accounts::Accounts(Model const& model, std::vector<double> output_times, Archive const& checkpoint,
                   Observer& observer)
    : observer_(observer),
      output_times_(std::move(output_times)),
      solution_(checkpoint.empty() ? std::make_unique<SlabSolution>(model.problem)
                                   : std::make_unique<SlabSolution>(model.problem, checkpoint)),
      ledger_(model) {
  check_final_time(model.problem, solution_->reached_time());
  if (!checkpoint.empty()) restore(checkpoint);
}

Archive Accounts::archive() const {
  Archive archive = solution_->archive();
  store_result(Method::majorant, result_, archive);
  archive["state/trust"] = {1.0 * has_bound_, 1.0 * initial_is_trusted_};
  for (std::size_t slab = 0; slab < ledger_.entries().size(); ++slab) {
    Entry entry = ledger_.entries()[slab];
    for (double const* number : numbers_of(entry)) archive[entry_name(slab)].push_back(*number);
  }
  return archive;
}

void Accounts::restore(Archive const& checkpoint) {
  result_ = restore_result(Method::majorant, checkpoint);
  output_times_ = continued_output_times(result_, solution_->reached_time(), output_times_);
  auto const& trust = array_in(checkpoint, "state/trust", 2);
  has_bound_ = trust[0] != 0;
  initial_is_trusted_ = trust[1] != 0;
  for (std::size_t slab = 0; slab < solution_->slabs().size(); ++slab) {
    Entry entry;
    auto const numbers = numbers_of(entry);
    auto const& stored = array_in(checkpoint, entry_name(slab), numbers.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) *numbers[i] = stored[i];
    ledger_.append(entry);
  }
}

std::vector<double> Accounts::outputs_until(double time) const {
  auto const first = output_times_.begin() + static_cast<std::ptrdiff_t>(result_.outputs.size());
  return {first, std::upper_bound(first, output_times_.end(), time)};
}

void Accounts::accept(Slab const& slab, Certificate const& certificate, Allowance const& allowance,
                      Gauge& gauge, double known_share) {
  Entry entry = allowance.blank_entry();
  entry.defects = certificate.upper_limits;
  auto const [at_start, at_end] = gauge.sizes_at_ends(slab);
  entry.magnitude = std::max(at_start.rms, at_end.rms);
  if (!std::isfinite(at_start.rms + at_end.rms)) {
    throw RunError(
        fmt::format("training diverged between t = {:.6g} and {:.6g}: the solution is not finite",
                    entry.start, entry.end));
  }
  check_trust(certificate, allowance, entry);
  double const share = std::min(at_start.occupied_share, at_end.occupied_share);
  if (share < least_share * known_share) {
    withdraw_bound(
        fmt::format("the variance of its estimate is too large to trust, since the solution "
                    "lives on about {:.0e} of the domain",
                    share));
  }
  if (ledger_.entries().empty()) {
    check_initial_trust(certificate, entry);
    result_.scale = at_start.rms;
  }
  ledger_.append(entry);
  solution_->append(slab);
  Defects const loss = certificate.estimates.weighted(ledger_.loss_weights(entry));
  for (double const time : outputs_until(entry.end)) write_output(gauge.report(slab, time), loss);
}

void Accounts::check_trust(Certificate const& certificate, Allowance const& allowance,
                           Entry const& entry) {
  double const whole = allowance.excess(certificate.upper_limits, 1);
  if (!std::isfinite(whole))
    return withdraw_bound("a residual is not finite; the data may be singular");
  Defects const doubtful = certificate.doubtful();
  if (is_rounding(doubtful.weighted(ledger_.loss_weights(entry)).total(), entry) ||
      !Certificate::is_doubtful(whole, allowance.excess(doubtful, 1))) {
    return;
  }
  withdraw_bound(
      gravest(certificate, [&](Defects const& size) { return allowance.excess(size, 1); }));
}

void Accounts::check_initial_trust(Certificate const& certificate, Entry const& entry) {
  double const doubtful = certificate.doubtful().plain_jump;
  initial_is_trusted_ = is_rounding(doubtful, entry) ||
                        !Certificate::is_doubtful(std::sqrt(certificate.upper_limits.plain_jump),
                                                  std::sqrt(doubtful));
  if (initial_is_trusted_ || !has_bound_ || output_times_.front() > 0) return;
  observer_.on_note("no error bound at t = 0: " +
                    gravest(certificate, [](Defects const& size) { return size.plain_jump; }));
}

void Accounts::withdraw_bound(std::string const& reason) {
  if (!has_bound_) return;
  has_bound_ = false;
  double const now = solution_->reached_time();
  observer_.on_note(fmt::format("no error bound{}: {}",
                                now > 0 ? fmt::format(" after t = {:.6g}", now) : "", reason));
}

void Accounts::write_output(OutputReport output, Defects const& loss) {
  output.functional = loss.total();
  output.terms = named(loss);
  double const bound = ledger_.bound(output.time);
  if (has_bound_ && std::isfinite(bound) && (output.time > 0 || initial_is_trusted_)) {
    output.error_bound = bound;
  }
  result_.scale = std::max(result_.scale, output.rms);
  result_.outputs.push_back(output);
  observer_.on_output(output, *solution_);
}

Status Accounts::judge(double tolerance) const {
  double const allowed = tolerance * result_.scale;
  double worst = 0;
  for (auto const& output : result_.outputs) {
    if (output.time > 0) worst = std::max(worst, output.error_bound.value_or(HUGE_VAL));
  }
  if (worst <= allowed) return Status::done;
  if (has_bound_) {
    observer_.on_note(
        fmt::format("the bound reaches {:.3g}, above Tolerance x scale = {:.3g}; a larger Time "
                    "Budget may lower it",
                    worst, allowed));
  }
  return Status::tolerance_missed;
}

Result Accounts::close(Status status) {
  result_.status = status;
  result_.solution = std::move(solution_);
  return std::move(result_);
}

}  // namespace ekeland::majorant
