#pragma once

#include <HYPRE_struct_ls.h>

#include "perf/program/poisson_problem.hpp"

namespace cttk::perf {

enum class Storage { general, symmetric, constant };

// The Poisson problem as -h^2 lap u = -h^2 f, with one box a rank, which suits hypre best.
class HypreSystem {
 public:
  HypreSystem(const Communicator& comm, int cells, Storage storage);
  HypreSystem(const HypreSystem&) = delete;
  HypreSystem& operator=(const HypreSystem&) = delete;
  ~HypreSystem();

  // The first guess is zero.
  void set_source(const PoissonProblem& problem);
  ErrorRange errors(const PoissonProblem& problem);

  HYPRE_StructMatrix A = nullptr;
  HYPRE_StructVector b = nullptr;
  HYPRE_StructVector x = nullptr;

 private:
  void assemble_matrix(MPI_Comm comm, Storage storage);

  int cells_;
  IndexBox box_;
  std::array<HYPRE_Int, 3> first_{}, last_{};
  HYPRE_StructGrid grid_ = nullptr;
  HYPRE_StructStencil stencil_ = nullptr;
};

}  // namespace cttk::perf
