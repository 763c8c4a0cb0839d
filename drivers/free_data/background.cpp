#include "drivers/free_data/background.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "kernels/physics/punctures.hpp"

namespace cttk {
namespace {

// R has the metric's second derivatives, and errors in it are amplified where the metric is anisotropic. So h
// is differenced at up to order 8, whatever the order of the solve.
constexpr int order_of_h_ghosts = 6, h_ghosts = 4;

}  // namespace

Background::Background(const Discretisation& grid) : grid_(&grid) {
  h = M = K = psi = bend = Abar = divergence = metric_terms_ = connection_ = grid.mesh().uniform(0);
}

const MeshField<double>& Background::stored(MeshField<double>& field, const char* label, int components,
                                            int ghosts) {
  if (field[0].is_uniform()) field = grid_->mesh().field(label, components, ghosts);
  return field;
}

const MeshField<double>& Background::stored_h() { return stored(h, "h", 6, h_ghosts); }
const MeshField<double>& Background::stored_M() { return stored(M, "free_Abar", 6, grid_->ghosts()); }
const MeshField<double>& Background::stored_K() { return stored(K, "given_K", 1, grid_->ghosts()); }

bool Background::curved() const {
  return !h[0].is_uniform() || std::any_of(holes.shapes.begin(), holes.shapes.end(),
                                           [](const HoleShape& shape) { return shape.kerr != 0; });
}

bool Background::plain() const { return !curved() && holes.cut_radius == 0 && M[0].is_uniform(); }

void Background::set_holes(HoleSet set) {
  holes = std::move(set);
  punctures_ = DeviceList<Puncture>("punctures", holes.punctures);
  shapes_ = DeviceList<HoleShape>("hole_shapes", holes.shapes);
}

Holes Background::device_holes() const {
  return {punctures_.data(), shapes_.data(), punctures_.size(), holes.cut_radius};
}

void Background::derive_metric(int order_of_h, bool with_connection) {
  const Discretisation& grid = *grid_;
  order_of_h_ = order_of_h;
  if (!curved() && holes.punctures.empty()) return;
  stored(psi, "puncture_psi", 1);
  if (!curved() && holes.cut_radius == 0) {
    stored(Abar, "known_Abar", 6);
    for (int l = 0; l < grid.levels(); ++l)
      store_puncture_fields(grid.cells(l), holes.punctures.data(), punctures_.size(), psi[l].cells(),
                            Abar[l].cells());
    return;
  }
  stored(bend, "bend", BendTerms::count);
  if (curved()) stored(metric_terms_, "metric", CurvedMetric::terms_count);
  if (curved() && with_connection) stored(connection_, "connection", CurvedMetric::connection_count);
  if (!h[0].is_uniform())
    GhostFiller(grid.mesh(), order_of_h_ghosts, h_ghosts).fill_known(h, tensor_parities());
  for (int l = 0; l < grid.levels(); ++l)
    store_metric(grid.cells(l), device_holes(), {h[l].cells(), order_of_h}, metric(l), psi[l].cells(),
                 bend[l].cells());
  const Extreme lowest = least(grid.mesh(), bend);
  if (!std::isfinite(lowest.value))
    throw BadInput("geometry.metric: the conformal metric is not positive definite at " +
                   to_text(lowest.position));
}

MeshField<double> Background::prepare_check(const MeshField<double>& regular_Abar) {
  const int order = grid_->order() + 2;
  MeshField<double> zero = grid_->mesh().uniform(0);
  const bool had_free_part = !M[0].is_uniform();
  M = K = zero;
  if (had_free_part && plain()) Abar = divergence = zero;
  if (order_of_h_ == 0 || (had_free_part && plain()) || (!h[0].is_uniform() && order != order_of_h_))
    derive_metric(order, !regular_Abar[0].is_uniform());
  if (plain()) return regular_Abar;
  M = regular_Abar;
  derive_abar(order);
  return zero;
}

void Background::derive_abar(int order_of_M) {
  if (plain()) return;
  const Discretisation& grid = *grid_;
  if (M[0].is_uniform() && !any_shears(holes.punctures)) {
    Abar = divergence = M;
    return;
  }
  stored(Abar, "known_Abar", 6);
  stored(divergence, "known_divergence", 4);
  for (int l = 0; l < grid.levels(); ++l)
    store_known_abar(grid.cells(l), device_holes(), metric(l), {M[l].cells(), order_of_M}, Abar[l].cells(),
                     divergence[l].cells());
}

}  // namespace cttk
