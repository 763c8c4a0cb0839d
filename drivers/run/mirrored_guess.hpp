// A problem with mirrors is solved on one side of them first. The result is only a guess for the whole mesh,
// whose own residual decides, so a mirror that is not quite one costs time and nothing else.
#pragma once

#include "core/mesh/folding.hpp"
#include "drivers/systems/iteration.hpp"

namespace cttk {

class MirroredGuess {
 public:
  // An observer throws this to go over to the whole mesh at once, with the guess as it is.
  struct Interruption {};

  // Nothing if no mirror is found, the mesh is too small to gain, or the part has no solution. Collective.
  static std::optional<MirroredGuess> solve(const RunFile& run, const std::vector<Layout>& levels,
                                            const Communicator& comm, const Iteration::Observer& observer,
                                            const Report& report);

  // Whether solver.max_iterations are spent.
  bool out_of_iterations() const { return out_of_iterations_; }

  // The unknowns, and the bare masses found for targets. Collective.
  void give_to(State& state) const;

 private:
  void iterate(State& part, const Iteration::Observer& observer, const Report& report);

  MirrorPlanes planes_;
  std::unique_ptr<const Discretisation> grid_;
  MeshField<double> unknowns_;
  std::vector<Puncture> holes_;
  bool out_of_iterations_ = false;
};

}  // namespace cttk
