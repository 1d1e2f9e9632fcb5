#include "core/tensor/host_factorizations.hpp"

#include <algorithm>
#include <cstddef>
#include <string>

#include "ekeland/core/error.hpp"

namespace ekeland::tensor::host {

// Under names of our own, as in host_lapack.hpp. The last arguments are the lengths of the strings.
extern "C" {
void fortran_dgeqrf(int const*, int const*, double*, int const*, double*, double*, int const*,
                    int*) __asm__("dgeqrf_");
void fortran_dorgqr(int const*, int const*, int const*, double*, int const*, double const*, double*,
                    int const*, int*) __asm__("dorgqr_");
void fortran_dgesvd(char const*, char const*, int const*, int const*, double*, int const*, double*,
                    double*, int const*, double*, int const*, double*, int const*, int*,
                    std::size_t, std::size_t) __asm__("dgesvd_");
void fortran_dsygvd(int const*, char const*, char const*, int const*, double*, int const*, double*,
                    int const*, double*, double*, int const*, int*, int const*, int*, std::size_t,
                    std::size_t) __asm__("dsygvd_");
void fortran_dgees(char const*, char const*, void const*, int const*, double*, int const*, int*,
                   double*, double*, double*, int const*, double*, int const*, int*, int*,
                   std::size_t, std::size_t) __asm__("dgees_");
void fortran_dposv(char const*, int const*, int const*, double*, int const*, double*, int const*,
                   int*, std::size_t) __asm__("dposv_");
}

namespace {

// Asks a routine how much work space it wants, and then calls it.
template <class Call>
void with_work_space(char const* routine, Call const& call) {
  int length = -1;
  int info = 0;
  double wanted = 0;
  call(&wanted, &length, &info);
  length = std::max(static_cast<int>(wanted), 1);
  std::vector<double> work(length);
  call(work.data(), &length, &info);
  if (info != 0)
    throw RunError(std::string(routine) + " failed with status " + std::to_string(info));
}

}  // namespace

void reflect(int rows, int columns, double* a, double* factors) {
  with_work_space("dgeqrf", [&](double* work, int* length, int* info) {
    fortran_dgeqrf(&rows, &columns, a, &rows, factors, work, length, info);
  });
}

void form_q(int rows, int count, double* a, double const* factors) {
  with_work_space("dorgqr", [&](double* work, int* length, int* info) {
    fortran_dorgqr(&rows, &count, &count, a, &rows, factors, work, length, info);
  });
}

std::vector<double> svd(int rows, int columns, double* a) {
  std::vector<double> values(std::min(rows, columns));
  int const one = 1;
  with_work_space("dgesvd", [&](double* work, int* length, int* info) {
    fortran_dgesvd("O", "N", &rows, &columns, a, &rows, values.data(), nullptr, &one, nullptr, &one,
                   work, length, info, 1, 1);
  });
  return values;
}

std::vector<double> eigenpairs(int size, double* a, double* b) {
  std::vector<double> values(size);
  int const kind = 1;
  int const integers = 3 + 5 * size;
  std::vector<int> integer_work(integers);
  with_work_space("dsygvd", [&](double* work, int* length, int* info) {
    fortran_dsygvd(&kind, "V", "L", &size, a, &size, b, &size, values.data(), work, length,
                   integer_work.data(), &integers, info, 1, 1);
  });
  return values;
}

std::vector<double> schur(int size, double* a) {
  std::vector<double> vectors(static_cast<std::size_t>(size) * size);
  std::vector<double> real(size);
  std::vector<double> imaginary(size);
  int sorted = 0;
  with_work_space("dgees", [&](double* work, int* length, int* info) {
    fortran_dgees("V", "N", nullptr, &size, a, &size, &sorted, real.data(), imaginary.data(),
                  vectors.data(), &size, work, length, nullptr, info, 1, 1);
  });
  return vectors;
}

void solve(int size, int columns, double* a, double* b) {
  int info = 0;
  fortran_dposv("L", &size, &columns, a, &size, b, &size, &info, 1);
  if (info != 0) throw RunError("dposv failed with status " + std::to_string(info));
}

}  // namespace ekeland::tensor::host
