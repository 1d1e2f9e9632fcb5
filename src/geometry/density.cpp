#include "ekeland/geometry/density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ekeland {
namespace {

class CrowdMass {
 public:
  explicit CrowdMass(Crowd const& crowd)
      : crowd_(crowd), first_(primitive(0)), total_(primitive(1) - first_) {}
  double below(double x) const { return (primitive(x) - first_) / total_; }

 private:
  double primitive(double x) const {
    double const s = (x - crowd_.center) / crowd_.width;
    return crowd_.is_tight ? s / std::hypot(1.0, s) : std::asinh(s);
  }

  Crowd crowd_;
  double first_;
  double total_;
};

// Any increasing edges make a valid density, so each needs only a fraction of a bin's probability.
template <class Distribution>
void find_edges(Distribution const& mass_below, std::vector<double>& edges) {
  constexpr double slack = 0.01;
  constexpr double reach = 0.125;
  constexpr int most_trials = 52;
  for (int bin = 1; bin < AxisDensity::bins; ++bin) {
    double low = edges[bin - 1];
    double high = 1;
    // A bin is mostly about as wide as the one before.
    double const width = bin > 1 ? low - edges[bin - 2] : 0;
    double const guesses[] = {low + (1 + reach) * width, low + (1 - reach) * width};
    for (int trial = 0; trial < most_trials; ++trial) {
      bool const guesses_now = trial < 2 && guesses[trial] > low && guesses[trial] < high;
      double const middle = guesses_now ? guesses[trial] : 0.5 * (low + high);
      double const excess = mass_below(middle) * AxisDensity::bins - bin;
      (excess < 0 ? low : high) = middle;
      if (excess >= 0 && excess < slack) break;
    }
    edges[bin] = high;
  }
}

}  // namespace

AxisDensity::AxisDensity(std::vector<double> const& profile, std::vector<Crowd> const& crowds,
                         double crowded)
    : edges_(bins + 1) {
  std::vector<double> sums(profile.size() + 1);
  std::partial_sum(profile.begin(), profile.end(), sums.begin() + 1);
  edges_[bins] = 1;
  if (crowds.empty()) {
    std::size_t cell = 0;
    for (int bin = 1; bin < bins; ++bin) {
      double const mass = sums.back() * bin / bins;
      while (sums[cell + 1] < mass) ++cell;
      edges_[bin] = (cell + (mass - sums[cell]) / profile[cell]) / profile.size();
    }
    return;
  }
  std::vector<CrowdMass> const masses(crowds.begin(), crowds.end());
  auto const mass_below = [&](double x) {
    double const position = x * static_cast<double>(profile.size());
    auto const cell = std::min(static_cast<std::size_t>(position), profile.size() - 1);
    double mass = (sums[cell] + (position - cell) * profile[cell]) / sums.back() * (1 - crowded);
    for (auto const& crowd : masses) mass += crowded / crowds.size() * crowd.below(x);
    return mass;
  };
  find_edges(mass_below, edges_);
}

AxisDensity AxisDensity::normal(double center, double deviation) {
  auto const primitive = [&](double x) { return std::erf(M_SQRT1_2 * (x - center) / deviation); };
  double const below = primitive(0);
  double const total = primitive(1) - below;
  AxisDensity density;
  find_edges([&](double x) { return (primitive(x) - below) / total; }, density.edges_);
  return density;
}

AxisDensity AxisDensity::of_cells(std::vector<double> const& edges) {
  AxisDensity density;
  for (int bin = 1; bin < bins; ++bin) {
    double const position = static_cast<double>(edges.size() - 1) * bin / bins;
    auto const cell = static_cast<std::size_t>(position);
    density.edges_[bin] = edges[cell] + (position - cell) * (edges[cell + 1] - edges[cell]);
  }
  return density;
}

std::vector<double> profile_following(std::vector<double> const& coordinates,
                                      std::vector<double> const& masses, int factors) {
  constexpr int cells = 32;
  double const caution = 1.0 / std::max(factors, 2);
  double const floor = 0.2 * caution;
  std::vector<double> marginal(cells);
  double total = 0;
  double squares = 0;
  for (std::size_t p = 0; p < masses.size(); ++p) {
    marginal[std::clamp(static_cast<int>(coordinates[p] * cells), 0, cells - 1)] += masses[p];
    total += masses[p];
    squares += masses[p] * masses[p];
  }
  if (!(total > 0) || !(squares > 0) || !std::isfinite(squares)) return {1.0};

  double variance = 0;
  for (double& height : marginal) {
    height *= cells / total;
    variance += (height - 1) * (height - 1) / cells;
  }
  double const noise = cells * squares / (total * total);
  if (variance <= 1.5 * noise) return {1.0};
  double const trust = 1 - 1.5 * noise / variance;

  std::vector<double> profile(cells);
  for (int cell = 0; cell < cells; ++cell) {
    double const smoothed = 0.6 * marginal[cell] + 0.2 * marginal[std::max(cell - 1, 0)] +
                            0.2 * marginal[std::min(cell + 1, cells - 1)];
    profile[cell] = floor + std::pow(1 + trust * (smoothed - 1), 1 - caution);
  }
  return profile;
}

}  // namespace ekeland
