#include "core/iteration/dense.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>

extern "C" {
void dsyev_(const char* job, const char* triangle, const int* n, double* a, const int* lda, double* values,
            double* work, const int* work_size, int* info, std::size_t job_length,
            std::size_t triangle_length);
void dgelss_(const int* m, const int* n, const int* columns, double* a, const int* lda, double* b,
             const int* ldb, double* singular_values, const double* cutoff, int* rank, double* work,
             const int* work_size, int* info);
}

namespace cttk {

Eigensystem symmetric_eigensystem(std::vector<double> matrix, int size) {
  std::vector<double> values(size);
  const int work_size = 64 * size;
  std::vector<double> work(work_size);
  int info = 0;
  dsyev_("V", "U", &size, matrix.data(), &size, values.data(), work.data(), &work_size, &info, 1, 1);
  if (info != 0) throw std::runtime_error("LAPACK's dsyev did not converge");
  return {std::move(values), std::move(matrix)};
}

std::vector<double> least_squares(std::vector<double> matrix, std::vector<double> b, double cutoff) {
  // LAPACK ends the program on some NaNs. A zero step leaves them for the caller's own checks to report.
  const bool finite = std::all_of(matrix.begin(), matrix.end(), [](double a) { return std::isfinite(a); });
  if (b.empty() || !finite) return std::vector<double>(b.size());
  const int size = static_cast<int>(b.size());
  const int one = 1;
  const int work_size = 64 * size;
  std::vector<double> singular_values(size);
  std::vector<double> work(work_size);
  int rank = 0;
  int info = 0;
  dgelss_(&size, &size, &one, matrix.data(), &size, b.data(), &size, singular_values.data(), &cutoff, &rank,
          work.data(), &work_size, &info);
  if (info != 0) throw std::runtime_error("LAPACK's dgelss did not converge");
  return b;
}

}  // namespace cttk
