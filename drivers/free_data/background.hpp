#pragma once

#include "drivers/free_data/discretisation.hpp"
#include "drivers/free_data/holes.hpp"
#include "kernels/physics/background.hpp"

namespace cttk {

// The known geometry on the mesh: the holes' closed forms and the regular free data, and the terms of the
// constraints that follow from them. What is zero everywhere is a uniform field, and takes no memory.
class Background {
 public:
  explicit Background(const Discretisation& grid);

  HoleSet holes;
  MeshField<double> h;  // the regular part of gbar_ij - delta_ij
  MeshField<double> M;  // the regular part of Abar_ij that is not W's; with ghosts
  MeshField<double> K;  // what is given of the mean curvature; with ghosts

  MeshField<double> psi;         // the holes' part
  MeshField<double> bend;        // as BendTerms lists
  MeshField<double> Abar;        // the holes' part plus M
  MeshField<double> divergence;  // of that, and the size of its terms

  // These allocate their field, as zero, if it is still uniform. h has four layers of ghosts.
  const MeshField<double>& stored_h();
  const MeshField<double>& stored_M();
  const MeshField<double>& stored_K();

  // Call in this order. The first keeps a copy of `set` on the device, and the others read it.
  void set_holes(HoleSet set);
  // Throws BadInput where the metric is not positive definite. Collective.
  void derive_metric(int order_of_h, bool with_connection);
  void derive_abar(int order_of_M);

  // Derives the terms anew for a slice whose Abar has this regular part, with differences two orders above
  // the solver's. Returns what is left for the check to difference itself.
  MeshField<double> prepare_check(const MeshField<double>& regular_Abar);

  bool curved() const;
  // Flat and open, with nothing but Bowen-York holes, whose closed forms then solve their equations exactly.
  bool plain() const;

  CurvedMetric metric(int l) const { return {metric_terms_[l].cells(), connection_[l].cells()}; }
  const MeshField<double>& connection() const { return connection_; }
  Holes device_holes() const;

 private:
  const MeshField<double>& stored(MeshField<double>& field, const char* label, int components,
                                  int ghosts = 0);

  const Discretisation* grid_;
  int order_of_h_ = 0;
  MeshField<double> metric_terms_, connection_;
  DeviceList<Puncture> punctures_;
  DeviceList<HoleShape> shapes_;
};

}  // namespace cttk
