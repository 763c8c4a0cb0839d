#include <mpi.h>

#include <Kokkos_Core.hpp>
#include <cmath>
#include <cttk/solution.hpp>
#include <cttk/solve.hpp>
#include <stdexcept>

namespace {

constexpr double pi = 3.14159265358979323846;

void require(bool holds, const char* fact) {
  if (!holds) throw std::logic_error(std::string("not true: ") + fact);
}

cttk::Problem wave_in_Pi(double amplitude) {
  cttk::Problem problem;
  problem.settings = {"domain.lower=[0, 0, 0]", "domain.upper=[1, 1, 1]", "domain.cells=16",
                      "domain.boundary=periodic"};
  problem.fields = {
      {"phi", nullptr, [=](double x, double, double) { return 1 + amplitude * std::sin(2 * pi * x); }}};
  return problem;
}

int status_of(const cttk::Problem& problem) {
  try {
    cttk::Solver().solve(problem, "refused");
  } catch (const cttk::Error& error) {
    return error.status();
  }
  return CTTK_OK;
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  Kokkos::initialize(argc, argv);
  // The host stops MPI, and with it a parallel HDF5, while this is still open.
  const cttk::Solution solution(cttk::Solver().solve(wave_in_Pi(0), "homogeneous").solution);
  const double K = solution.evaluate({{0.3, 0.4, 0.5}})[solution.column("K")];
  require(std::abs(K + std::sqrt(12 * pi)) < 1e-12, "a homogeneous field gives Friedmann's K");

  const cttk::Solution wave(cttk::Solver().solve(wave_in_Pi(0.1), "wave").solution);
  const double Pi = wave.evaluate({{0.25, 0.1, 0.9}})[wave.column("Pi_phi")];
  require(std::abs(Pi - 1.1) < 1e-5, "a function of position reaches the solution");
  require(status_of(wave_in_Pi(NAN)) == CTTK_BAD_INPUT, "a function that gives NaN is bad input");

  double sum = 0;
  Kokkos::parallel_reduce(
      "host::sum", 10, KOKKOS_LAMBDA(int n, double& part) { part += n; }, sum);
  require(sum == 45, "the host's Kokkos still runs");
  Kokkos::finalize();
  MPI_Finalize();
  require(solution.evaluate({{0.3, 0.4, 0.5}})[solution.column("K")] == K, "reading needs no MPI");
}
