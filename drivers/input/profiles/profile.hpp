#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

// The points (axes[0][i], axes[1][j], axes[2][k]); i runs fastest.
struct PointGrid {
  std::array<std::vector<double>, 3> axes;

  std::size_t size() const { return axes[0].size() * axes[1].size() * axes[2].size(); }
};

// A function of position: a number, a formula, a random field, a table or an array.
class Profile {
 public:
  virtual ~Profile() = default;

  // Safe to call from many threads. Values may be NaN or infinite: the caller reports the place.
  // Throws BadInput if a point lies beyond a table's range.
  virtual void fill(const PointGrid& points, double* values) const = 0;
  virtual std::optional<double> constant() const { return std::nullopt; }
  // True of arrays and random fields, which take their periodicity and symmetry from the box's faces.
  virtual bool follows_the_box() const { return false; }
  // True of stars, which refine the mesh and judge its resolution themselves.
  virtual bool has_own_refinement() const { return false; }
  // True if a call costs only what its points do, so that many small calls are as fast as a large one.
  virtual bool is_pointwise() const { return false; }

  double at(const Real3& x) const {
    double value = 0;
    fill({{{{x[0]}, {x[1]}, {x[2]}}}}, &value);
    return value;
  }
};

// A profile as the run file gives it.
struct Input {
  std::shared_ptr<const Profile> profile;  // never null in a checked run file
  std::string origin;                      // for messages, such as "run.toml:12: matter.fields.phi.value"
};

}  // namespace cttk
