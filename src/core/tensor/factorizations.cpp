#include "core/tensor/factorizations.hpp"

#include <algorithm>

#include "core/tensor/host_factorizations.hpp"
#include "core/vendor_lapack.hpp"

namespace ekeland::tensor {
namespace {

Table upper_triangle(Table const& a) {
  return tabulated(
      std::min(a.rows, a.columns), a.columns,
      KOKKOS_LAMBDA(int i, int j) { return i <= j ? a(i, j) : 0.0; });
}

#ifdef KOKKOS_ENABLE_CUDA
// Its handles are dear to make, and must go before Kokkos does.
VendorLapack& device_lapack() {
  static VendorLapack* lapack = nullptr;
  if (lapack == nullptr) {
    lapack = new VendorLapack;
    Kokkos::push_finalize_hook([] { delete lapack; });
  }
  return *lapack;
}

Qr householder(Table const& a, bool forms_q) {
  Table const work = 1.0 * a;
  Table const factors = unset_table(std::min(a.rows, a.columns), 1);
  device_lapack().reflect(a.rows, a.columns, work.entries.data(), factors.entries.data());
  Table const r = upper_triangle(work);
  if (forms_q)
    device_lapack().form_q(a.rows, factors.rows, work.entries.data(), factors.entries.data());
  return {work.some_columns(0, factors.rows), r};
}

Svd svd_of_square(Table const& a) {
  Table const work = 1.0 * a;
  Table const vectors = unset_table(a.rows, a.rows);
  Table const values = unset_table(a.rows, 1);
  device_lapack().svd(a.rows, work.entries.data(), values.entries.data(), vectors.entries.data());
  return {vectors, to_host(values.entries)};
}
#else
Qr householder(Table const& a, bool forms_q) {
  Table const work = 1.0 * a;
  // On a CPU the mirror is the table itself.
  auto const mirror = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), work.entries);
  auto const factors = host::reflect(a.rows, a.columns, mirror.data());
  Kokkos::deep_copy(work.entries, mirror);
  Table const r = upper_triangle(work);
  if (forms_q) host::form_q(a.rows, factors, mirror.data());
  Kokkos::deep_copy(work.entries, mirror);
  return {work.some_columns(0, r.rows), r};
}

Svd svd_of_square(Table const& a) {
  auto entries = to_host(a.entries);
  auto const values = host::svd(a.rows, a.rows, entries.data());
  return {table_of(a.rows, a.rows, entries), values};
}
#endif

}  // namespace

Qr qr(Table const& a) { return householder(a, true); }

Table triangular_factor(Table const& a) { return householder(a, false).r; }

Svd svd(Table const& a) {
  if (a.rows == a.columns) return svd_of_square(a);
  if (a.rows < a.columns) return svd_of_square(transposed(triangular_factor(transposed(a))));
  auto const [q, r] = qr(a);
  auto const [vectors, values] = svd_of_square(r);
  return {q * vectors, values};
}

Eigenpairs eigenpairs(Table const& a, Table const& b) {
  auto first = to_host(a.entries);
  auto second = to_host(b.entries);
  auto const values = host::eigenpairs(a.rows, first.data(), second.data());
  return {table_of(a.rows, a.rows, first), values};
}

Schur schur(Table const& a) {
  auto form = to_host(a.entries);
  auto const vectors = host::schur(a.rows, form.data());
  return {table_of(a.rows, a.rows, vectors), table_of(a.rows, a.rows, form)};
}

Table solved(Table const& a, Table const& b) {
  auto matrix = to_host(a.entries);
  auto sides = to_host(b.entries);
  host::solve(a.rows, b.columns, matrix.data(), sides.data());
  return table_of(b.rows, b.columns, sides);
}

}  // namespace ekeland::tensor
