#include "ekeland/core/dense.hpp"

#include <KokkosBlas2_gemv.hpp>
#include <algorithm>

#include "core/all_reduce.hpp"
#include "core/host_lapack.hpp"
#include "core/reduce.hpp"
#include "core/shared_cholesky.hpp"
#include "core/vendor_lapack.hpp"
#include "ekeland/core/tiled.hpp"

namespace ekeland::dense {
namespace {

// Up to this size the shared factorisation is faster than OpenBLAS's even on one rank.
constexpr int largest_by_panels = 800;

using Column = BlasView<double*>;
using Columns = BlasView<double**>;

Column column(Vector<double> const& x) { return Column(x.data(), x.size()); }
Columns transpose(Matrix<double> const& a) { return Columns(a.data(), a.extent(1), a.extent(0)); }

// The lower triangle alone.
void copy_shifted(Vector<double> const& from, Vector<double> const& to, int size,
                  Vector<double> const& diagonal) {
  Kokkos::parallel_for(
      "ekeland::core::copy_shifted", Teams(size, Kokkos::AUTO), KOKKOS_LAMBDA(Team const& team) {
        int const column = team.league_rank();
        double const* const source = &from(std::ptrdiff_t{column} * size);
        double* const target = &to(std::ptrdiff_t{column} * size);
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, column + 1, size),
                             [&](int row) { target[row] = source[row]; });
        Kokkos::single(Kokkos::PerTeam(team),
                       [&] { target[column] = source[column] + diagonal(column); });
      });
}

void clear_triangle(Vector<double> const& matrix, int size) {
  Kokkos::parallel_for(
      "ekeland::core::clear_triangle", Teams(size, Kokkos::AUTO), KOKKOS_LAMBDA(Team const& team) {
        double* const column = &matrix(std::ptrdiff_t{team.league_rank()} * size);
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, team.league_rank(), size),
                             [&](int row) { column[row] = 0; });
      });
}

void read_diagonal(Vector<double> const& matrix, Vector<double> const& to) {
  Kokkos::parallel_for(
      "ekeland::core::diagonal", Range(0, to.extent_int(0)),
      KOKKOS_LAMBDA(int i) { to(i) = matrix(i * (to.size() + 1)); });
}

// Between the lower triangle of a matrix, stored by columns, and its entries alone.
void copy_triangle(Vector<double> const& matrix, Vector<double> const& packed, int size,
                   bool packs) {
  Kokkos::parallel_for(
      "ekeland::core::copy_triangle", Teams(size, Kokkos::AUTO), KOKKOS_LAMBDA(Team const& team) {
        std::ptrdiff_t const column = team.league_rank();
        double* const whole = &matrix(column * size);
        double* const part = &packed(column * size - column * (column + 1) / 2);
        double const* const from = packs ? whole : part;
        double* const to = packs ? part : whole;
        Kokkos::parallel_for(Kokkos::TeamThreadRange(team, team.league_rank(), size),
                             [&](int row) { to[row] = from[row]; });
      });
}

}  // namespace

Vector<double> dot_on_device(Vector<double> const& x, Vector<double> const& y) {
  // A CPU thread takes a run of entries, and keeps separate sums in its vectors.
  constexpr int run = EKELAND_GPU ? 1 : 512;
  constexpr int ways = EKELAND_GPU ? 1 : 32;
  return sums_on_device<1>(
      "ekeland::core::dot", blocks_of(x.extent_int(0), run),
      KOKKOS_LAMBDA(int block, Sums<1>& sum) {
        int const end = lesser((block + 1) * run, x.extent_int(0));
        double partial[ways] = {};
        int i = block * run;
        for (; i + ways <= end; i += ways) {
          for (int way = 0; way < ways; ++way) partial[way] += x(i + way) * y(i + way);
        }
        for (; i < end; ++i) sum[0] += x(i) * y(i);
        for (double const part : partial) sum[0] += part;
      });
}

double dot(Vector<double> const& x, Vector<double> const& y) {
  return Download<>(dot_on_device(x, y))[0];
}

void combine(double a, Vector<double> const& x, double b, Vector<double> const& y) {
  Kokkos::parallel_for(
      "ekeland::core::combine", Range(0, y.extent_int(0)),
      KOKKOS_LAMBDA(int i) { y(i) = a * x(i) + (b == 0 ? 0 : b * y(i)); });
}

void add_scaled(double a, Vector<double> const& d, Vector<double> const& x,
                Vector<double> const& y) {
  Kokkos::parallel_for(
      "ekeland::core::add_scaled", Range(0, y.extent_int(0)),
      KOKKOS_LAMBDA(int i) { y(i) += a * d(i) * x(i); });
}

void multiply(Matrix<double> const& a, Vector<double> const& x, double b, Vector<double> const& y) {
  KokkosBlas::gemv("T", 1.0, transpose(a), column(x), b, column(y));
}

void multiply_transposed(Matrix<double> const& a, Vector<double> const& x,
                         Vector<double> const& y) {
  KokkosBlas::gemv("N", 1.0, transpose(a), column(x), 0.0, column(y));
}

struct GramMatrix::State {
  SharedCholesky shared;
  // Whether `sum` is only this rank's term of the matrix.
  bool is_term = false;
  Buffer sum_memory{"ekeland::core::gram_matrix"};
  Buffer factor_memory{"ekeland::core::cholesky_factor"};
  Vector<double> sum;
  Vector<double> factor;
  int size = 0;
};

GramMatrix::GramMatrix() : state_(std::make_unique<State>()) {}
GramMatrix::~GramMatrix() = default;

void GramMatrix::reset(int size) {
  std::size_t const entries = static_cast<std::size_t>(size) * size;
  state_->size = size;
  state_->is_term = false;
  state_->sum = state_->sum_memory.vector(entries);
  state_->factor = state_->factor_memory.vector(entries);
  clear_triangle(state_->sum, size);
}

void GramMatrix::add_product(Matrix<double> const& a) {
  vendor::rank_update(state_->size, a.extent_int(1), a.data(), state_->sum.data());
}

// The shared factorisation works on the host, so GPUs add up the whole matrix and each factorises
// it.
void GramMatrix::sum_over_ranks() {
  if (ranks::count() == 1) return;
  // The two ways send unlike messages, so one rank that cannot share decides for all.
  state_->is_term = !EKELAND_GPU && ranks::largest(mpi_reads_views() ? 0 : 1) == 0;
  if (state_->is_term) return;
  int const size = state_->size;
  // The factor is not yet in use, and holds the message.
  Vector<double> const packed(state_->factor.data(), size * (size + std::size_t{1}) / 2);
  copy_triangle(state_->sum, packed, size, true);
  ekeland::sum_over_ranks(packed);
  copy_triangle(state_->sum, packed, size, false);
}

Download<int> GramMatrix::begin_factorization(Vector<double> const& diagonal) {
  auto const status = unset_vector<int>("ekeland::core::lapack_status", 1);
  bool const is_small = !EKELAND_GPU && ranks::count() == 1 && state_->size <= largest_by_panels;
  if (state_->is_term || is_small) {
    ToolsRegion const region(regions::host_lapack);
    bool const is_positive = state_->shared.factorize(state_->size, state_->sum.data(),
                                                      diagonal.data(), state_->factor.data());
    status(0) = is_positive ? 0 : 1;
  } else {
    copy_shifted(state_->sum, state_->factor, state_->size, diagonal);
    vendor::cholesky(state_->size, state_->factor.data(), status.data());
  }
  return Download<int>(status);
}

void GramMatrix::solve_in_place(Vector<double> const& x) const {
  vendor::cholesky_solve(state_->size, state_->factor.data(), x.data());
}

void GramMatrix::copy_diagonal(Vector<double> const& to) const {
  read_diagonal(state_->sum, to);
  if (state_->is_term) ekeland::sum_over_ranks(to);
}

std::vector<double> ridge_regression(std::vector<double> const& a, std::vector<double> const& b,
                                     double ridge) {
  int const size = static_cast<int>(a.size() / b.size());
  std::vector<double> gram(static_cast<std::size_t>(size) * size);
  std::vector<double> x(size);
  std::vector<double> columns(a.size());
  for (std::size_t row = 0; row < b.size(); ++row) {
    for (int i = 0; i < size; ++i) {
      columns[i * b.size() + row] = a[row * size + i];
      x[i] += a[row * size + i] * b[row];
    }
  }
  HostLapack::rank_update(size, static_cast<int>(b.size()), columns.data(), gram.data());
  double trace = 0;
  for (int i = 0; i < size; ++i) trace += gram[i * size + i];
  for (int i = 0; i < size; ++i) gram[i * size + i] += ridge * trace;
  if (!HostLapack::cholesky(size, gram.data())) return std::vector<double>(size);
  HostLapack::cholesky_solve(size, gram.data(), x.data());
  return x;
}

}  // namespace ekeland::dense
