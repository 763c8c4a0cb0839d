#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/host_mirror.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/diagnostics/constraints.hpp"
#include "drivers/output/store/derived_fields.hpp"
#include "drivers/output/store/stored_names.hpp"
#include "drivers/run/solve_run.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

class SliceReader {
 public:
  SliceReader(const SolutionFile& file, const Discretisation& grid) : file_(file), grid_(grid) {}

  // The stored ghosts are filled anew, so that the check sees every cell as it is now.
  MeshField<double> read(const std::vector<std::string>& names) const {
    const bool derived = file_.header().derives(names[0]);
    if (!derived && !file_.has(names[0])) return grid_.mesh().uniform(0);
    MeshField<double> field = grid_.ghosted_field(names[0], static_cast<int>(names.size()));
    grid_.comm().agree([&] {
      if (derived) return derive(names, field[0]);
      for (int l = 0; l < grid_.levels(); ++l) {
        const Level& level = grid_.mesh()[l];
        const HostMirror host(field[l]);
        for (int block = 0; block < level.blocks(); ++block)
          for (std::size_t c = 0; c < names.size(); ++c)
            file_.read_block(l, names[c], level.first_block() + block,
                             host.block_data(block, static_cast<int>(c)));
        host.copy_back();
      }
    });
    std::vector<Parity> parities;
    parities.reserve(names.size());
    for (const std::string& name : names) parities.push_back(file_.header().parity(name));
    grid_.fill_ghosts(field, parities);
    return field;
  }

  void add(const std::string& name, const MeshField<double>& term) const {
    add_scaled(term, 1, read({name}));
  }

 private:
  void derive(const std::vector<std::string>& names, const Field<double>& field) const {
    const DerivedFields derived(file_, names);
    DerivedFields::Workspace work;
    const Level& level = grid_.mesh()[0];
    const Int3& size = level.layout().block_size();
    const HostMirror host(field);
    for (int block = 0; block < level.blocks(); ++block) {
      derived.derive(level.first_block() + block, grid_.ghosts() * Int3{1, 1, 1}, size, work);
      for (std::size_t c = 0; c < names.size(); ++c)
        host.write(block, derived.values(c, size, work), static_cast<int>(c));
    }
    host.copy_back();
  }

  const SolutionFile& file_;
  const Discretisation& grid_;
};

// Sampling takes any blocks, but the solver's fields and ghost rules assume ones like its own.
void require_usual_blocks(const SolutionHeader& header, const std::string& name) {
  if (header.ghosts != header.order / 2 + 1)
    throw BadInput(
        fmt::format("{} cannot be checked: it has {} ghost layers, and a solve of order {} writes {}", name,
                    header.ghosts, header.order, header.order / 2 + 1));
  for (int l = 0; l < header.level_count(); ++l) {
    for (int axis = 0; axis < 3; ++axis) {
      const int side = header.levels[l].block_size[axis];
      const int cells = header.domain.refined(l).cells[axis];
      const bool too_thin = header.domain.open(axis) && side < header.ghosts;
      const bool refines = side % 2 == 0 && cells % side == 0 && side >= std::min(8, cells);
      if (too_thin || (l > 0 && !refines))
        throw BadInput(fmt::format("{} cannot be checked: no solve gives level {} blocks of {} cell(s) in {}",
                                   name, l, side, "xyz"[axis]));
    }
  }
}

std::vector<Layout> layouts_of(const SolutionHeader& header, int ranks, const std::string& name) {
  if (!header.converged) throw BadInput(name + " is the saved state of an unfinished solve, not a solution");
  require_usual_blocks(header, name);
  std::vector<Layout> layouts;
  for (const StoredLevel& level : header.levels) {
    layouts.emplace_back(header.domain.refined(static_cast<int>(layouts.size())), level.block_size,
                         level.blocks, ranks);
    if (layouts.back().positions() != level.blocks)
      throw BadInput(name + " is damaged: its blocks are out of order");
  }
  return layouts;
}

}  // namespace

Constraints check_solution(const std::filesystem::path& solution, MPI_Comm parent) {
  const Communicator comm(parent);
  std::optional<SolutionFile> opened;
  comm.agree([&] { opened.emplace(solution); });
  const SolutionFile& file = opened.value();
  const SolutionHeader& header = file.header();
  const Discretisation grid(layouts_of(header, comm.size(), solution.string()), comm, {}, header.order);
  const SliceReader reader(file, grid);

  Slice slice{grid,
              Background(grid),
              reader.read({"u"}),
              reader.read({"K"}),
              reader.read(abar_names()),
              {},
              Sources(grid.mesh(), header.newton_constant)};
  slice.background.set_holes({header.punctures, header.hole_shapes, header.cut_radius});
  if (file.has(metric_names()[0])) assign(slice.background.stored_h(), 1, reader.read(metric_names()));

  for (const std::string& name : header.scalars)
    slice.scalars.push_back({name, even_parity, reader.read({stored_value_name(name)}),
                             reader.read({stored_momentum_name(name)}),
                             std::count(header.phantoms.begin(), header.phantoms.end(), name) > 0});
  const std::vector<std::string> rest = matter_names(header.minimal && header.scalars.empty() ? "" : "_rest");
  if (file.has(rest[0])) reader.add(rest[0], slice.rest.potential_energy());
  for (int axis = 0; axis < 3; ++axis)
    if (file.has(rest[1 + axis])) reader.add(rest[1 + axis], part(slice.rest.momentum(), axis));

  Constraints constraints = measure_constraints(slice, grid.mesh().field("constraint_errors", 2));
  if (!std::isfinite(constraints.total.hamiltonian + constraints.total.momentum))
    throw BadInput(solution.string() + " is damaged: its fields hold values that are not finite");
  return constraints;
}

}  // namespace cttk
