// AthenaK's problem generator for a cttk solution: <problem> cttk_solution = out/solution.h5.
// docs/evolution-codes.md says how to build it.
#include <cstdlib>
#include <iostream>

#include "athena.hpp"
#include "coordinates/adm.hpp"
#include "cttk_adapter/energy.hpp"
#include "cttk_adapter/symmetry.hpp"
#include "dyn_grmhd/dyn_grmhd.hpp"
#include "mesh/mesh.hpp"
#include "mhd/mhd.hpp"
#include "parameter_input.hpp"
#include "z4c/tmunu.hpp"
#include "z4c/z4c.hpp"
#include "z4c/z4c_amr.hpp"

#if MPI_PARALLEL_ENABLED
#include <mpi.h>
#endif

namespace {

using namespace cttk_adapter;

Domain domain_of(const Mesh& mesh) {
  const RegionSize& box = mesh.mesh_size;
  Domain domain{{box.x1min, box.x2min, box.x3min}, {box.x1max, box.x2max, box.x3max}, {}};
  for (int face = 0; face < 6; ++face) {
    if (mesh.mesh_bcs[face] == BoundaryFlag::reflect) domain.faces[face / 2][face % 2] = Face::mirror;
    if (mesh.mesh_bcs[face] == BoundaryFlag::periodic) domain.faces[face / 2][face % 2] = Face::periodic;
  }
  return domain;
}

Block block_of(const MeshBlockPack& pack, int m) {
  const RegionIndcs& cells = pack.pmesh->mb_indcs;
  const RegionSize& box = pack.pmb->mb_size.h_view(m);
  return {{box.x1min, box.x2min, box.x3min},
          {box.dx1, box.dx2, box.dx3},
          {cells.nx1, cells.nx2, cells.nx3},
          cells.ng};
}

template <class View>
auto host_copy(const View& view) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
}

template <class View>
Real& at(const View& view, int m, int variable, const Block& block, const Cell& cell) {
  return view(m, variable, cell[2] + block.ghosts, cell[1] + block.ghosts, cell[0] + block.ghosts);
}

void require_suitable(const MeshBlockPack& pack, const cttk::Solution& solution) {
  if (pack.pz4c == nullptr || !pack.pmesh->three_d)
    refuse("the run needs three dimensions and a <z4c> block");
  if (!Columns(solution.columns()).scalar_fields().empty())
    refuse("the solution has scalar fields, which AthenaK does not evolve");
  if (pack.pmhd != nullptr && pack.pmhd->nscalars > 0)
    refuse("the solution has no composition for <mhd> nscalars");
  if (pack.pmhd != nullptr && solution.newton_constant() != 1) refuse("AthenaK's fluid needs G = 1");
  require_symmetries(solution, domain_of(*pack.pmesh));
}

// Fills the ADM variables, the gauge and the fluid's primitives. Returns each block's energy density.
std::vector<Rows> fill_blocks(MeshBlockPack& pack, const cttk::Solution& solution) {
  const Columns columns(solution.columns());
  const bool has_fluid = pack.pmhd != nullptr;
  const auto u_adm = host_copy(pack.padm->u_adm);
  const auto u_z4c = host_copy(pack.pz4c->u0);
  const auto w = host_copy(has_fluid ? pack.pmhd->w0 : DvceArray5D<Real>("no fluid", 1, 1, 1, 1, 1));
  std::vector<Rows> energies;
  for (int m = 0; m < pack.nmb_thispack; ++m) {
    const Block block = block_of(pack, m);
    const Rows rows = sample(solution, block);
    rows.range().for_each([&](const Cell& cell) {
      const auto set = [&](const auto& view, int first, const auto& values) {
        for (const double value : values) at(view, m, first++, block, cell) = value;
      };
      const Geometry geometry = columns.geometry(rows[cell]);
      set(u_adm, adm::ADM::I_ADM_GXX, geometry.g);
      set(u_adm, adm::ADM::I_ADM_KXX, geometry.k);
      set(u_z4c, z4c::Z4c::I_Z4C_BETAX, geometry.shift);
      at(u_adm, m, adm::ADM::I_ADM_PSI4, block, cell) = geometry.psi4;
      at(u_z4c, m, z4c::Z4c::I_Z4C_ALPHA, block, cell) = geometry.lapse;
      if (has_fluid) {
        const Fluid fluid = columns.fluid(rows[cell]);
        set(w, IVX, fluid.u);
        at(w, m, IDN, block, cell) = fluid.rest_density;
        at(w, m, IPR, block, cell) = fluid.pressure;
      } else if (columns.energy_density(rows[cell]) != 0) {
        refuse("the solution has matter, but the run has no <mhd> block");
      }
    });
    if (!has_fluid) continue;
    Rows& energy = energies.emplace_back(block.interior(), 1);
    energy.range().for_each([&](const Cell& cell) { *energy[cell] = columns.energy_density(rows[cell]); });
  }
  Kokkos::deep_copy(pack.padm->u_adm, u_adm);
  Kokkos::deep_copy(pack.pz4c->u0, u_z4c);
  if (has_fluid) Kokkos::deep_copy(pack.pmhd->w0, w);
  return energies;
}

// The magnetic field stays zero, as it was allocated.
void conserve_fluid(MeshBlockPack& pack, const std::vector<Rows>& energies) {
  const RegionIndcs& cells = pack.pmesh->mb_indcs;
  pack.pdyngr->PrimToConInit(0, cells.ie + cells.ng, 0, cells.je + cells.ng, 0, cells.ke + cells.ng);

  const auto sources = host_copy(pack.ptmunu->u_tmunu);
  EnergyBudget budget;
  for (int m = 0; m < pack.nmb_thispack; ++m) {
    const Block block = block_of(pack, m);
    const double volume = block.spacing[0] * block.spacing[1] * block.spacing[2];
    block.interior().for_each([&](const Cell& cell) {
      budget.add(*energies[m][cell], at(sources, m, Tmunu::I_Tmunu_E, block, cell), volume);
    });
  }
#if MPI_PARALLEL_ENABLED
  MPI_Allreduce(MPI_IN_PLACE, budget.sums.data(), 2, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
#endif
  budget.require_agreement();
}

template <int ghosts>
void convert_to_z4c(MeshBlockPack& pack, ParameterInput* input) {
  pack.pz4c->ADMToZ4c<ghosts>(&pack, input);
  pack.pz4c->ADMConstraints<ghosts>(&pack);
}

void start(MeshBlockPack& pack, ParameterInput* input) {
  const cttk::Solution solution(input->GetString("problem", "cttk_solution"));
  require_suitable(pack, solution);
  const std::vector<Rows> energies = fill_blocks(pack, solution);
  if (pack.pmhd != nullptr) conserve_fluid(pack, energies);
  switch (pack.pmesh->mb_indcs.ng) {
    case 2:
      return convert_to_z4c<2>(pack, input);
    case 3:
      return convert_to_z4c<3>(pack, input);
    case 4:
      return convert_to_z4c<4>(pack, input);
    default:
      refuse("<mesh> nghost must be 2, 3 or 4");
  }
}

}  // namespace

void ProblemGenerator::UserProblem(ParameterInput* pin, const bool restart) {
  user_ref_func = [](MeshBlockPack* pack) { pack->pz4c->pamr->Refine(pack); };
  if (restart) return;
  try {
    start(*pmy_mesh_->pmb_pack, pin);
  } catch (const cttk::Error& error) {
    std::cerr << std::string("cttk: ") + error.what() + "\n";
#if MPI_PARALLEL_ENABLED
    MPI_Abort(MPI_COMM_WORLD, error.status());  // the other ranks may have met no error
#endif
    std::exit(error.status());
  }
}
