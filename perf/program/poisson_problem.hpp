#pragma once

#include <algorithm>
#include <cmath>

#include "perf/program/suite.hpp"

namespace cttk::perf {

constexpr double poisson_tolerance = 1e-10;  // of the residual's L2 norm, over the source's
constexpr int poisson_most_iterations = 100;

// lap u = f on the periodic unit cube. u is three bumps, from as wide as the box to a fiftieth of it, and f
// is their 7-point Laplacian: so every solver can be held against the same exact discrete solution.
class PoissonProblem {
 public:
  explicit PoissonProblem(int cells);

  double solution(const Int3& cell) const;
  double source(const Int3& cell) const;

 private:
  struct Factor {
    std::vector<double> value, second_difference;
  };

  std::vector<std::array<Factor, 3>> bumps_;
};

// The largest error, once the free constant is chosen. The solution's peak is about 1.
class ErrorRange {
 public:
  void add(double error) {
    finite_ = finite_ && std::isfinite(error);
    least_ = std::min(least_, error);
    greatest_ = std::max(greatest_, error);
  }

  // Collective.
  double largest(const Communicator& comm) const {
    return (comm.max(finite_ ? greatest_ : HUGE_VAL) - comm.min(least_)) / 2;
  }

 private:
  bool finite_ = true;
  double least_ = HUGE_VAL;
  double greatest_ = -HUGE_VAL;
};

struct PoissonResult {
  double assembly_seconds = 0;  // of a matrix; not part of the solver's time
  double setup_seconds = 0;
  double solve_seconds = 0;
  int iterations = 0;
  double residual = 0;
  double error = 0;

  double seconds() const { return setup_seconds + solve_seconds; }
};

// Reports the run with the median time.
void add_poisson_solver(const Suite& suite, const std::string& name, int runs,
                        const std::function<PoissonResult(const PoissonProblem&)>& solve);

}  // namespace cttk::perf
