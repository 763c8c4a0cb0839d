// GRTeclyn's initial data from a cttk solution: cttk_solution = out/solution.h5 in the parameter file.
// docs/evolution-codes.md says how to build it.
#pragma once

#include <AMReX_Geometry.H>
#include <AMReX_MultiFab.H>
#include <AMReX_ParmParse.H>

#include "AMReXParameters.hpp"
#include "StateVariables.hpp"
#include "cttk_adapter/ccz4.hpp"
#include "cttk_adapter/symmetry.hpp"

class CttkInitialData {
 public:
  // The solution's origin lies at the parameters' `center`.
  explicit CttkInitialData(const AMReXParameters& parameters)
      : center_(parameters.center), boundaries_(parameters.boundary_params) {
    amrex::ParmParse().get("cttk_solution", path_);
    amrex::ParmParse().query("G_Newton", newton_constant_);
  }

  // Sets every variable of this rank's boxes, ghosts included.
  void fill(amrex::MultiFab& state, const amrex::Geometry& geometry) const {
    try {
      const cttk::Solution solution(path_);
      const bool has_matter = StateVariables::names.size() > NUM_CCZ4_VARS;
      if (has_matter && std::abs(newton_constant_ / solution.newton_constant() - 1) > 1e-6)
        cttk_adapter::refuse("G_Newton must be the solution's, " +
                             std::to_string(solution.newton_constant()));
      cttk_adapter::require_symmetries(solution, domain_of(geometry));
      for (amrex::MFIter box(state); box.isValid(); ++box)
        fill_box(solution, block_of(box.validbox(), state.nGrow(), geometry), state[box]);
    } catch (const cttk::Error& error) {
      amrex::Abort(std::string("cttk: ") + error.what());
    }
  }

 private:
  static_assert(c_chi == cttk_adapter::ccz4::chi && c_h11 == cttk_adapter::ccz4::h &&
                c_K == cttk_adapter::ccz4::K && c_A11 == cttk_adapter::ccz4::A &&
                c_Theta == cttk_adapter::ccz4::Theta && c_Gamma1 == cttk_adapter::ccz4::Gamma &&
                c_shift1 == cttk_adapter::ccz4::shift && c_B1 == cttk_adapter::ccz4::B &&
                NUM_CCZ4_VARS == cttk_adapter::ccz4::count);

  cttk_adapter::Domain domain_of(const amrex::Geometry& geometry) const {
    using cttk_adapter::Face;
    cttk_adapter::Domain domain{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto face = [&](int condition) {
        if (geometry.isPeriodic(axis)) return Face::periodic;
        return condition == BoundaryConditions::REFLECTIVE_BC ? Face::mirror : Face::open;
      };
      domain.lower[axis] = geometry.ProbLo(axis) - center_[axis];
      domain.upper[axis] = geometry.ProbHi(axis) - center_[axis];
      domain.faces[axis] = {face(boundaries_.lo_boundary[axis]), face(boundaries_.hi_boundary[axis])};
    }
    return domain;
  }

  cttk_adapter::Block block_of(const amrex::Box& box, int ghosts, const amrex::Geometry& geometry) const {
    cttk_adapter::Block block{{}, {}, {}, ghosts};
    for (int axis = 0; axis < 3; ++axis) {
      block.spacing[axis] = geometry.CellSize(axis);
      block.lower[axis] = geometry.ProbLo(axis) + box.smallEnd(axis) * block.spacing[axis] - center_[axis];
      block.cells[axis] = box.length(axis);
    }
    return block;
  }

  static void fill_box(const cttk::Solution& solution, const cttk_adapter::Block& block,
                       amrex::FArrayBox& fab) {
    const std::vector<std::string> scalars(StateVariables::names.begin() + NUM_CCZ4_VARS,
                                           StateVariables::names.end());
    const cttk_adapter::Rows rows = cttk_adapter::ccz4_state(solution, block, scalars);
    const cttk_adapter::Range& cells = rows.range();
    AMREX_ALWAYS_ASSERT(static_cast<std::size_t>(fab.size()) == cells.size() * rows.width());

    std::vector<amrex::Real> by_variable(fab.size());
    cells.for_each([&](const cttk_adapter::Cell& cell) {
      for (std::size_t v = 0; v < rows.width(); ++v)
        by_variable[v * cells.size() + cells.index(cell)] = rows[cell][v];
    });
    amrex::Gpu::copy(amrex::Gpu::hostToDevice, by_variable.begin(), by_variable.end(), fab.dataPtr());
  }

  std::array<double, 3> center_;
  BoundaryConditions::params_t boundaries_;
  std::string path_;
  double newton_constant_ = 1;
};
