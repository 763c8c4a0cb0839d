#include "core/multigrid/multigrid.hpp"

#include "core/multigrid/coarsening.hpp"
#include "core/parallel/region.hpp"
#include "kernels/multigrid/tensor_smoother.hpp"

namespace cttk {
namespace {

bool has_faces(const Domain& domain) {
  return !domain.periodic(0) || !domain.periodic(1) || !domain.periodic(2);
}

SmootherGrid smoother_grid(const Domain& domain) {
  return {domain.spacing(), {domain.flat(0), domain.flat(1), domain.flat(2)}};
}

}  // namespace

Multigrid::Multigrid(const Mesh& mesh, const std::vector<Parity>& parities, const MultigridOptions& options)
    : components_(static_cast<int>(parities.size())),
      options_(options),
      extra_sweeps_(options.cycle == Cycle::full && has_faces(mesh.domain()) ? 1 : 0),
      rules_(BoundaryRules::conditions(mesh.domain(), parities, 1, mesh.centre())) {
  const MeshField<float> given = mesh.field<float>("multigrid_r", given_components());
  for (int l = mesh.levels() - 1; l >= 0; --l) {
    grids_.push_back(make_grid(mesh[l], given[l]));
    r_.insert(r_.begin(), grids_.back().r);
    q_.insert(q_.begin(), grids_.back().q);
  }
  for (const Layout& layout : coarser_layouts(mesh[0].layout()))
    grids_.push_back(make_coarse_grid(Level(layout, mesh.comm())));
  for (std::size_t n = 0; n + 1 < grids_.size(); ++n)
    links_.push_back(make_link(grids_[n], grids_[n + 1], sweeps_down(n)));
  direct_.emplace(grids_.back().level, parities, mesh.centre());
}

Multigrid::Grid Multigrid::make_grid(const Level& level, const Field<float>& given) const {
  Grid grid{level, given, given.part(0, components_), {}, {}, {}};
  if (options_.screened) grid.q = given.part(components_);
  if (options_.tensor) grid.a = Field<float>("multigrid_a", level, 6, 1);
  return grid;
}

Multigrid::Grid Multigrid::make_coarse_grid(const Level& level) const {
  Grid grid = make_grid(level, Field<float>("multigrid_r", level, given_components(), 0));
  grid.e = Field<float>("multigrid_e", level, components_, 1);
  return grid;
}

Multigrid::Link Multigrid::make_link(const Grid& fine, const Grid& coarse, bool sweeps_down) const {
  Int3 ratio{};
  for (int axis = 0; axis < 3; ++axis)
    ratio[axis] = fine.level.domain().cells[axis] / coarse.level.domain().cells[axis];
  const Layout layout = fine.level.layout().coarsened(ratio);
  const bool in_place = layout.shares_blocks_with(coarse.level.layout());
  const Grid footprint = in_place ? coarse : make_coarse_grid(Level(layout, fine.level.comm()));
  return {ratio,
          footprint,
          in_place,
          sweeps_down || options_.tensor ? Field<float>("multigrid_defect", fine.level, components_, 0)
                                         : Field<float>(),
          Field<float>::uniform(fine.level, 0),
          in_place ? CopyPlan() : CopyPlan::between(footprint.level, coarse.level, 0),
          in_place ? CopyPlan::halo(coarse.level, 1, Neighbours::all)
                   : CopyPlan::between(coarse.level, footprint.level, 1),
          CopyPlan::halo(fine.level, 1, options_.tensor ? Neighbours::all : Neighbours::faces),
          BoundaryPlan(footprint.level, 1),
          BoundaryPlan(fine.level, 1)};
}

// On a line of cells, a sweep leaves its defect on one colour, which restriction then shifts by half a cell.
bool Multigrid::sweeps_down(std::size_t n) const {
  return options_.cycle == Cycle::full && n + 1 >= r_.size() &&
         !smoother_grid(grids_[n].level.domain()).is_line();
}

void Multigrid::set_tensor(const std::function<void(int level, const Field<float>& a)>& store) {
  const std::size_t levels = r_.size();
  for (std::size_t l = 0; l < levels; ++l) store(static_cast<int>(l), grids_[levels - 1 - l].a);
  const BoundaryRules rules = BoundaryRules::extrapolation(grids_[0].level.domain(), tensor_parities(), 1);
  for (std::size_t n = 0; n < links_.size(); ++n) {
    const Field<float>& a = grids_[n].a;
    hand_down(n, &Grid::a, a, 1);
    extend_to_ghosts(a.extent(), a.cells());
    links_[n].halo.run(a, a);
    links_[n].boundary.run(rules, a);
  }
  direct_->weight_by(grids_.back().a);
}

void Multigrid::cycle(const MeshField<float>& e) {
  for (std::size_t l = 0; l < e.size(); ++l) grids_[e.size() - 1 - l].e = e[l];
  cycle_from(0);
}

void Multigrid::repeat() {
  if (links_.empty() || !sweeps_down(0)) return;
  exchange(0);
  smooth_on(0, 1 + extra_sweeps_, Cycle::light);
  restrict_from(0);
  cycle_from(1);
  smooth_on(0, 2 + extra_sweeps_, Cycle::light, prolongation_to(0));
}

void Multigrid::cycle_from(std::size_t first) {
  for (std::size_t n = first; n < links_.size(); ++n) {
    const Region region("cttk::multigrid_level", n);
    if (sweeps_down(n)) smooth_from_zero(n);
    restrict_from(n);
  }
  {
    const Region region("cttk::multigrid_level", links_.size());
    const Grid& last = grids_.back();
    direct_->solve(last.r, options_.screened ? &last.q : nullptr, options_.drop_constant, last.e);
  }
  for (std::size_t n = links_.size(); n-- > first;) {
    const Region region("cttk::multigrid_level", n);
    if (options_.tensor)
      smooth_with_tensor(n);
    else
      smooth_on(n, 2 + extra_sweeps_, options_.cycle, prolongation_to(n));
  }
}

void Multigrid::hand_down(std::size_t n, Field<float> Grid::*field, const Field<float>& fine, float factor) {
  Link& link = links_[n];
  const Field<float>& footprint = link.footprint.*field;
  restrict_mean(footprint.extent(), link.ratio, factor, fine.cells(), footprint.cells());
  if (!link.in_place) link.down.run(footprint, grids_[n + 1].*field);
}

void Multigrid::restrict_from(std::size_t n) {
  const auto rescaling = static_cast<float>(links_[n].ratio[0] * links_[n].ratio[0]);
  if (!sweeps_down(n)) return hand_down(n, &Grid::given, grids_[n].given, rescaling);
  hand_down(n, &Grid::r, defect_on(n), rescaling);
  if (options_.screened) hand_down(n, &Grid::q, grids_[n].q, rescaling);
}

void Multigrid::smooth_with_tensor(std::size_t n) {
  const Grid& grid = grids_[n];
  const SmootherGrid shape = smoother_grid(grid.level.domain());
  const Field<float>& rest = links_[n].defect;
  prolong(grid.e.extent(), prolongation_to(n), grid.e.cells());
  for (int sweep = 0; sweep < tensor_sweeps_; ++sweep) {
    if (sweep > 0) exchange(n);
    subtract_cross_terms(rest.extent(), shape, grid.a.cells(), grid.e.cells(), grid.r.cells(), rest.cells());
    for (int c = 0; c < components_; ++c)
      smooth_diagonal_terms(grid.level.extent(), shape, grid.a.cells(), grid.e.part(c).cells(),
                            rest.part(c).cells(), q_of(n, c));
  }
}

const Cells<float>& Multigrid::q_of(std::size_t n, int component) const {
  return (component == 0 && options_.screened ? grids_[n].q : links_[n].no_q).cells();
}

void Multigrid::smooth_from_zero(std::size_t n) {
  const Grid& grid = grids_[n];
  for (int c = 0; c < components_; ++c)
    smooth_red_from_zero(grid.level.extent(), smoother_grid(grid.level.domain()), grid.e.part(c).cells(),
                         grid.r.part(c).cells(), q_of(n, c));
  smooth_on(n, 1 + extra_sweeps_, Cycle::full, {}, 1);
}

const Field<float>& Multigrid::defect_on(std::size_t n) {
  const Grid& grid = grids_[n];
  exchange(n);
  for (int c = 0; c < components_; ++c)
    defect_of(grid.level.extent(), smoother_grid(grid.level.domain()), grid.e.part(c).cells(),
              grid.r.part(c).cells(), q_of(n, c), links_[n].defect.part(c).cells());
  return links_[n].defect;
}

// It will fill the ghosts too. Those at an interface keep that value through the sweeps.
Prolongation Multigrid::prolongation_to(std::size_t n) {
  Link& link = links_[n];
  const Field<float>& coarse = link.footprint.e;
  link.up.run(grids_[n + 1].e, coarse);
  link.footprint_boundary.run(rules_, coarse);
  return {coarse.cells(), link.ratio, sweeps_down(n)};
}

void Multigrid::exchange(std::size_t n) {
  links_[n].halo.run(grids_[n].e, grids_[n].e);
  links_[n].boundary.run(rules_, grids_[n].e);
}

// Without a start, the ghosts must be up to date for pass 0. They are not on exit.
void Multigrid::smooth_on(std::size_t n, int sweeps, Cycle manner, std::optional<Prolongation> start,
                          int first_pass) {
  const Grid& grid = grids_[n];
  const SmootherGrid shape = smoother_grid(grid.level.domain());
  const int screened = options_.screened ? 1 : 0;
  const Field<float> plain = grid.e.part(screened, components_ - screened);
  const bool by_halves = manner == Cycle::full;
  for (int pass = first_pass; pass < (by_halves ? 2 : 1) * sweeps; ++pass) {
    if (pass > 0) exchange(n);
    const Colours colours = !by_halves ? Colours::both : pass % 2 == 0 ? Colours::red : Colours::black;
    if (options_.screened) {
      smooth(grid.level.extent(), shape, grid.e.cells(), grid.r.cells(), grid.q.cells(), {colours, start});
      if (start) start->coarse = start->coarse.from_component(1);
    }
    if (plain.components() > 0)
      smooth(plain.extent(), shape, plain.cells(), grid.r.cells().from_component(screened), {colours, start});
    start.reset();
  }
}

}  // namespace cttk
