// The same Poisson problem by hypre's PFMG, alone or as the preconditioner of conjugate gradients.
#include <fmt/format.h>

#include <optional>

#include "perf/program/hypre_system.hpp"

namespace cttk::perf {
namespace {

// hypre's numbers. Red-black relaxation needs the 7-point coarse operators, which are not Galerkin's.
enum Relaxation { jacobi = 1, red_black_symmetric = 2, red_black = 3 };

struct PfmgChoice {
  Storage storage;
  Relaxation relaxation;
  bool galerkin;
  bool skip_relax;
  int sweeps_down, sweeps_up;
  bool in_pcg;

  std::string name() const {
    const std::array<const char*, 3> storages{"general", "symmetric", "constant"};
    const std::array<const char*, 3> relaxations{"jacobi", "rbsym", "rb"};
    return fmt::format("{}_{}_{}_{}_v{}{}_{}", storages[static_cast<int>(storage)],
                       relaxations[relaxation - 1], galerkin ? "galerkin" : "7point",
                       skip_relax ? "skip" : "noskip", sweeps_down, sweeps_up, in_pcg ? "pcg" : "alone");
  }
};

// The fastest of candidates(), as --tune-hypre ranks them at 128^3. They are too close to keep only one.
constexpr PfmgChoice fastest_choices[] = {{Storage::constant, red_black, false, false, 2, 2, false},
                                          {Storage::constant, red_black, false, false, 2, 1, false}};

std::vector<PfmgChoice> candidates() {
  std::vector<PfmgChoice> choices;
  for (const Storage storage : {Storage::general, Storage::symmetric, Storage::constant})
    for (const auto& [relaxation, galerkin] :
         {std::pair{jacobi, true}, {jacobi, false}, {red_black_symmetric, false}, {red_black, false}})
      for (const bool skip_relax : {true, false})
        for (const auto& [down, up] : {std::pair{1, 1}, {2, 1}, {2, 2}, {3, 3}}) {
          choices.push_back({storage, relaxation, galerkin, skip_relax, down, up, false});
          if (relaxation != red_black && down == up)  // PCG needs a symmetric cycle
            choices.push_back({storage, relaxation, galerkin, skip_relax, down, up, true});
        }
  return choices;
}

HYPRE_StructSolver make_pfmg(MPI_Comm comm, const PfmgChoice& choice) {
  HYPRE_StructSolver pfmg = nullptr;
  HYPRE_StructPFMGCreate(comm, &pfmg);
  HYPRE_StructPFMGSetRelaxType(pfmg, choice.relaxation);
  HYPRE_StructPFMGSetRAPType(pfmg, choice.galerkin ? 0 : 1);
  HYPRE_StructPFMGSetSkipRelax(pfmg, choice.skip_relax ? 1 : 0);
  HYPRE_StructPFMGSetNumPreRelax(pfmg, choice.sweeps_down);
  HYPRE_StructPFMGSetNumPostRelax(pfmg, choice.sweeps_up);
  HYPRE_StructPFMGSetZeroGuess(pfmg);
  HYPRE_StructPFMGSetTol(pfmg, choice.in_pcg ? 0 : poisson_tolerance);
  HYPRE_StructPFMGSetMaxIter(pfmg, choice.in_pcg ? 1 : poisson_most_iterations);
  HYPRE_StructPFMGSetLogging(pfmg, choice.in_pcg ? 0 : 1);
  return pfmg;
}

HYPRE_StructSolver make_pcg(MPI_Comm comm, HYPRE_StructSolver pfmg) {
  HYPRE_StructSolver pcg = nullptr;
  HYPRE_StructPCGCreate(comm, &pcg);
  HYPRE_StructPCGSetTol(pcg, poisson_tolerance);
  HYPRE_StructPCGSetMaxIter(pcg, poisson_most_iterations);
  HYPRE_StructPCGSetTwoNorm(pcg, 1);
  HYPRE_StructPCGSetPrecond(pcg, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup, pfmg);
  return pcg;
}

PoissonResult solve_by_hypre(const Suite& suite, const PoissonProblem& problem, const PfmgChoice& choice) {
  const Communicator& comm = suite.comm;
  PoissonResult result;
  std::optional<HypreSystem> system;
  result.assembly_seconds =
      slowest_seconds(comm, [&] { system.emplace(comm, suite.settings.cells, choice.storage); });
  system->set_source(problem);

  HYPRE_StructSolver pfmg = make_pfmg(comm.get(), choice);
  HYPRE_StructSolver solver = choice.in_pcg ? make_pcg(comm.get(), pfmg) : pfmg;
  const auto time = [&](auto step) {
    return slowest_seconds(comm, [&] { step(solver, system->A, system->b, system->x); });
  };
  result.setup_seconds = time(choice.in_pcg ? HYPRE_StructPCGSetup : HYPRE_StructPFMGSetup);
  result.solve_seconds = time(choice.in_pcg ? HYPRE_StructPCGSolve : HYPRE_StructPFMGSolve);

  HYPRE_Int iterations = 0;
  (choice.in_pcg ? HYPRE_StructPCGGetNumIterations : HYPRE_StructPFMGGetNumIterations)(solver, &iterations);
  (choice.in_pcg ? HYPRE_StructPCGGetFinalRelativeResidualNorm
                 : HYPRE_StructPFMGGetFinalRelativeResidualNorm)(solver, &result.residual);
  result.iterations = static_cast<int>(iterations);
  result.error = system->errors(problem).largest(comm);
  if (choice.in_pcg) HYPRE_StructPCGDestroy(solver);
  HYPRE_StructPFMGDestroy(pfmg);
  return result;
}

void add_choice(const Suite& suite, const std::string& group, int runs, const PfmgChoice& choice) {
  add_poisson_solver(suite, group + choice.name(), runs, [&suite, choice](const PoissonProblem& problem) {
    return solve_by_hypre(suite, problem, choice);
  });
}

}  // namespace

void add_hypre_benchmarks(const Suite& suite) {
#if HYPRE_RELEASE_NUMBER >= 22900
  HYPRE_Initialize();
#else
  HYPRE_Init();
#endif
  HYPRE_SetMemoryLocation(HYPRE_MEMORY_HOST);
  HYPRE_SetExecutionPolicy(HYPRE_EXEC_HOST);
  benchmark::AddCustomContext("hypre", HYPRE_RELEASE_VERSION);
  for (const PfmgChoice& choice : fastest_choices) add_choice(suite, "poisson/hypre/", 3, choice);
  if (!suite.settings.tune_hypre) return;
  for (const PfmgChoice& choice : candidates()) add_choice(suite, "hypre_tuning/", 1, choice);
}

}  // namespace cttk::perf
