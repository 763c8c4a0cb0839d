#include "perf/program/hypre_system.hpp"

namespace cttk::perf {
namespace {

// z is cut first and x last, to keep the rows long.
IndexBox box_of_rank(const Communicator& comm, int cells) {
  std::array<int, 3> parts{};
  MPI_Dims_create(comm.size(), 3, parts.data());
  IndexBox box;
  int rest = comm.rank();
  for (int axis = 0; axis < 3; ++axis) {
    const int count = parts[2 - axis];
    const int part = rest % count;
    rest /= count;
    box.lower[axis] = cells * part / count;
    box.size[axis] = cells * (part + 1) / count - box.lower[axis];
  }
  return box;
}

}  // namespace

HypreSystem::HypreSystem(const Communicator& comm, int cells, Storage storage)
    : cells_(cells), box_(box_of_rank(comm, cells)) {
  for (int axis = 0; axis < 3; ++axis) {
    first_[axis] = box_.lower[axis];
    last_[axis] = box_.lower[axis] + box_.size[axis] - 1;
  }
  std::array<HYPRE_Int, 3> periods{cells, cells, cells};
  HYPRE_StructGridCreate(comm.get(), 3, &grid_);
  HYPRE_StructGridSetExtents(grid_, first_.data(), last_.data());
  HYPRE_StructGridSetPeriodic(grid_, periods.data());
  HYPRE_StructGridAssemble(grid_);
  assemble_matrix(comm.get(), storage);
  for (HYPRE_StructVector* vector : {&b, &x}) {
    HYPRE_StructVectorCreate(comm.get(), grid_, vector);
    HYPRE_StructVectorInitialize(*vector);
  }
}

HypreSystem::~HypreSystem() {
  HYPRE_StructVectorDestroy(x);
  HYPRE_StructVectorDestroy(b);
  HYPRE_StructMatrixDestroy(A);
  HYPRE_StructStencilDestroy(stencil_);
  HYPRE_StructGridDestroy(grid_);
}

void HypreSystem::assemble_matrix(MPI_Comm comm, Storage storage) {
  HYPRE_Int offsets[7][3] = {{0, 0, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  HYPRE_Int entries[7] = {0, 1, 2, 3, 4, 5, 6};
  double weights[7] = {6, -1, -1, -1, -1, -1, -1};
  const int stored = storage == Storage::symmetric ? 4 : 7;
  HYPRE_StructStencilCreate(3, stored, &stencil_);
  for (int n = 0; n < stored; ++n) HYPRE_StructStencilSetElement(stencil_, n, offsets[n]);

  HYPRE_StructMatrixCreate(comm, grid_, stencil_, &A);
  HYPRE_StructMatrixSetSymmetric(A, storage == Storage::symmetric ? 1 : 0);
  if (storage == Storage::constant) HYPRE_StructMatrixSetConstantEntries(A, stored, entries);
  HYPRE_StructMatrixInitialize(A);
  if (storage == Storage::constant) {
    HYPRE_StructMatrixSetConstantValues(A, stored, entries, weights);
  } else {
    std::vector<double> values;
    for (int n = 0; n < stored; ++n) {
      values.assign(volume(box_.size), weights[n]);
      HYPRE_StructMatrixSetBoxValues(A, first_.data(), last_.data(), 1, &entries[n], values.data());
    }
  }
  HYPRE_StructMatrixAssemble(A);
}

void HypreSystem::set_source(const PoissonProblem& problem) {
  std::vector<double> values;
  values.reserve(volume(box_.size));
  for_each_index(box_, [&](const Int3& cell) { values.push_back(-problem.source(cell) / cells_ / cells_); });
  HYPRE_StructVectorSetBoxValues(b, first_.data(), last_.data(), values.data());
  HYPRE_StructVectorSetConstantValues(x, 0);
  HYPRE_StructVectorAssemble(b);
  HYPRE_StructVectorAssemble(x);
}

ErrorRange HypreSystem::errors(const PoissonProblem& problem) {
  std::vector<double> values(volume(box_.size));
  HYPRE_StructVectorGetBoxValues(x, first_.data(), last_.data(), values.data());
  ErrorRange range;
  std::size_t n = 0;
  for_each_index(box_, [&](const Int3& cell) { range.add(values[n++] - problem.solution(cell)); });
  return range;
}

}  // namespace cttk::perf
