#include "drivers/run/files/horizon_masses.hpp"

#include "core/parallel/errors.hpp"
#include "drivers/diagnostics/horizons/solution_horizons.hpp"
#include "drivers/run/files/solution_output.hpp"

namespace cttk {

std::vector<double> horizon_masses(const State& state, const std::vector<int>& punctures,
                                   const std::filesystem::path& scratch) {
  const Communicator& comm = state.grid.comm();
  write_geometry_alone(state, scratch);

  std::vector<int> mine;
  for (std::size_t n = comm.rank(); n < punctures.size(); n += comm.size()) mine.push_back(punctures[n]);
  std::vector<double> masses(punctures.size());
  comm.agree([&] {
    const auto found = own_horizons(scratch, mine);
    for (std::size_t n = 0; n < found.size(); ++n)
      if (const auto& horizon = found[n]) masses[comm.rank() + n * comm.size()] = horizon->mass();
  });
  comm.sum(masses.data(), static_cast<int>(masses.size()));
  comm.agree([&] {
    if (comm.rank() == 0) std::filesystem::remove(scratch);
  });

  for (std::size_t n = 0; n < masses.size(); ++n)
    if (!(masses[n] > 0))
      throw NoSolution(
          fmt::format("no solution found: puncture {} has no horizon of its own on this mesh, so its "
                      "horizon_mass cannot be "
                      "met; raise mesh.levels, or give it a target_mass",
                      punctures[n]));
  return masses;
}

}  // namespace cttk
