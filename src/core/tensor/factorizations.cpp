#include "core/tensor/factorizations.hpp"

#include <algorithm>

#include "core/region.hpp"
#include "core/tensor/host_factorizations.hpp"
#include "core/vendor_lapack.hpp"

namespace ekeland::tensor {
namespace {

Table upper_triangle(Table const& a) {
  return tabulated(
      std::min(a.rows, a.columns), a.columns,
      KOKKOS_LAMBDA(int i, int j) { return i <= j ? a(i, j) : 0.0; });
}

Qr householder(Table const& a, bool forms_q) {
  Table const work = 1.0 * a;
  Table const factors = unset_table(std::min(a.rows, a.columns), 1);
  vendor::reflect(a.rows, a.columns, work.entries.data(), factors.entries.data());
  Table const r = upper_triangle(work);
  if (forms_q) vendor::form_q(a.rows, factors.rows, work.entries.data(), factors.entries.data());
  return {work.some_columns(0, factors.rows), r};
}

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

Svd svd_of_square(HostTable const& a) {
  auto entries = a.entries.values();
  ToolsRegion const region(regions::host_lapack);
  auto const values = host::svd(a.rows, a.rows, entries.data());
  return {table_of(a.rows, a.rows, entries), values};
}

Eigenpairs eigenpairs(HostTable const& a, HostTable const& b) {
  auto first = a.entries.values();
  auto second = b.entries.values();
  ToolsRegion const region(regions::host_lapack);
  auto const values = host::eigenpairs(a.rows, first.data(), second.data());
  return {table_of(a.rows, a.rows, first), values};
}

Schur schur(HostTable const& a) {
  auto form = a.entries.values();
  ToolsRegion const region(regions::host_lapack);
  auto const vectors = host::schur(a.rows, form.data());
  return {table_of(a.rows, a.rows, vectors), table_of(a.rows, a.rows, form)};
}

Table solved(HostTable const& a, HostTable const& b) {
  auto matrix = a.entries.values();
  auto sides = b.entries.values();
  ToolsRegion const region(regions::host_lapack);
  host::solve(a.rows, b.columns, matrix.data(), sides.data());
  return table_of(b.rows, b.columns, sides);
}

}  // namespace ekeland::tensor
