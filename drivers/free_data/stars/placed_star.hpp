#pragma once

#include <algorithm>
#include <memory>
#include <string>

#include "drivers/free_data/stars/isolated_star.hpp"
#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

// The space that the other bodies make at a star's centre. Its metric is psi^4 triad^2.
struct LocalFrame {
  double psi = 1;
  double lapse = 1;
  SymmetricTensor triad{1, 0, 0, 1, 0, 1};
};

struct PlacedStar {
  std::shared_ptr<const IsolatedStar> isolated;
  Real3 position{};
  Real3 velocity{};   // in the local frame
  std::string field;  // a boson star's complex field; empty for a fluid
  double phase = 0;
  bool antistar = false;  // its field turns as exp(-i omega t)
  bool image = false;     // in a reflective face
  LocalFrame frame;
};

// A hole as the stars feel it. A file stores it as a row of doubles.
struct DistantHole {
  Real3 position;
  double mass;      // with which psi falls off, the correction that the solve will add included
  double kerr = 0;  // 1 for a Kerr hole, whose spin and motion also bend the conformal metric
  Real3 spin{};
  Real3 speed{};  // gamma v
};

struct Stars {
  std::vector<PlacedStar> all;     // those in the box come first
  std::vector<DistantHole> holes;  // with their images
  bool scaled = true;              // the solve multiplies their matter by (psi_0 / psi)^6

  bool empty() const { return all.empty(); }
  bool has_fluid() const {
    return std::any_of(all.begin(), all.end(), [](const PlacedStar& star) { return star.field.empty(); });
  }
};

}  // namespace cttk
