#include "ekeland/bench/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <map>
#include <thread>

#include "commands.hpp"
#include "ekeland/core/error.hpp"
#include "ekeland/core/runtime.hpp"
#include "io/json.hpp"
#include "terminal.hpp"

namespace ekeland {
namespace {

using bench::Measurement;

constexpr int bench_format = 1;

// Null where Linux does not name it.
Json processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    auto const colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos)
      return line.substr(colon + 2);
  }
  return {};
}

Json size_or_null(int size) { return size > 0 ? Json(size) : Json(); }

// Collects the measurements, and shows each as it comes.
class Results {
 public:
  void add(Measurement const& result) {
    std::optional<double> rate;
    std::optional<double> share;
    if (result.flops && result.best_seconds) {
      rate = *result.flops / *result.best_seconds / 1e9;
      double& peak = peaks_[result.precision];
      peak =
          std::max({peak, result.peak.value_or(0) / 1e9, result.kernel == "fma_peak" ? *rate : 0});
      share = *rate / peak;
    }
    if (result.kernel == "gemm" && result.precision == "double") gemm_rate_ = rate;
    std::optional<double> over_gemm;
    if (gemm_rate_ && result.contraction_rate)
      over_gemm = *result.contraction_rate / 1e9 / *gemm_rate_;
    list_.push_back({{"kernel", result.kernel},
                     {"precision", result.precision},
                     {"dimension", size_or_null(result.dimension)},
                     {"width", size_or_null(result.width)},
                     {"points", size_or_null(result.points)},
                     {"parameters", size_or_null(result.parameters)},
                     {"rank", size_or_null(result.rank)},
                     {"correct", result.is_correct()},
                     {"deviation", result.deviation},
                     {"allowed_deviation", result.allowed_deviation},
                     {"best_seconds", or_null(result.best_seconds)},
                     {"median_seconds", or_null(result.median_seconds)},
                     {"gflops", or_null(rate)},
                     {"share_of_peak", nullptr},
                     {"blas_seconds", or_null(result.blas_seconds)},
                     {"contraction_over_gemm", or_null(over_gemm)}});
    wrong_ += result.is_correct() ? 0 : 1;
    show(result, rate, share, over_gemm);
  }

  // Other load can only lower a trial of the peak, so the best of the whole run counts.
  Json list() const {
    Json list = list_;
    for (auto& entry : list) {
      if (entry["gflops"].is_null()) continue;
      entry["share_of_peak"] = entry["gflops"].get<double>() / peaks_.at(entry["precision"]);
    }
    return list;
  }
  std::map<std::string, double> const& peaks() const { return peaks_; }
  int wrong() const { return wrong_; }

 private:
  static void show(Measurement const& result, std::optional<double> rate,
                   std::optional<double> share, std::optional<double> over_gemm) {
    auto const size = [](int value) { return value > 0 ? std::to_string(value) : ""; };
    auto line = fmt::format("{:20}{:7}{:>4}{:>6}{:>5}{:>8}", result.kernel, result.precision,
                            size(result.dimension), size(result.width), size(result.rank),
                            size(result.points));
    line += result.best_seconds ? fmt::format("{:10.3f}", 1e3 * *result.best_seconds)
                                : fmt::format("  WRONG by {:.1e}", result.deviation);
    if (rate && share) line += fmt::format("{:9.0f}{:5.0f}%", *rate, 100 * *share);
    if (result.blas_seconds) {
      line += fmt::format("  {:.2f} x BLAS", *result.best_seconds / *result.blas_seconds);
    }
    if (over_gemm) line += fmt::format("  contractions at {:.0f}% of GEMM", 100 * *over_gemm);
    std::cerr << line << '\n';
  }

  Json list_ = Json::array();
  std::map<std::string, double> peaks_;
  std::optional<double> gemm_rate_;
  int wrong_ = 0;
};

}  // namespace

ExitStatus bench_command(BenchArguments const& arguments,
                         std::vector<std::string> const& kokkos_flags) {
  Runtime const runtime(kokkos_flags);
  std::cerr << fmt::format("{:27}{:>4}{:>6}{:>5}{:>8}{:>10}{:>9}{:>6}\n", "kernel", "d", "width",
                           "rank", "points", "ms", "GFLOP/s", "peak");
  Results results;
  bench::measure_all(arguments.is_quick ? bench::Sizes::quick : bench::Sizes::full,
                     [&](Measurement const& result) { results.add(result); });
  Json const report{{"format", bench_format},
                    {"version", EKELAND_VERSION},
                    {"backend", backend_name()},
                    {"threads", thread_count()},
                    {"quick", arguments.is_quick},
                    {"processor", processor_name()},
                    {"hardware_threads", std::thread::hardware_concurrency()},
                    {"compiler", __VERSION__},
                    {"kokkos_version", kokkos_version()},
                    {"kokkos_configuration", bench::kokkos_configuration()},
                    {"peak_gflops", results.peaks()},
                    {"measurements", results.list()}};
  print_result(report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  if (results.wrong() == 0) return ExitStatus::done;
  throw RunError(fmt::format("{} kernels disagree with the host; do not trust this build here",
                             results.wrong()));
}

}  // namespace ekeland
