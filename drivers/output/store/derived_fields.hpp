// The fields that a minimal file leaves to its reader. With the centred differences of the solve's order,
//   Abar_ij = d_i W_j + d_j W_i - (2/3) delta_ij d_k W_k
//   rho     = rho_rest + sum of +-(Pi^2 + psi^-4 (grad phi)^2) / 2
//   S_i     = S_i_rest - sum of +-Pi d_i phi,      with the lower sign for a phantom
#pragma once

#include "drivers/output/store/level_reader.hpp"

namespace cttk {

// Computes them for boxes of cells, and keeps nothing. Safe to use from many threads, each with its own
// Workspace. The file must outlive it.
class DerivedFields {
 public:
  struct Workspace {
    std::vector<double> results;
    std::array<std::vector<double>, 3> gathered;
  };

  // The file must derive every one of `names`.
  DerivedFields(const SolutionFile& file, const std::vector<std::string>& names);

  // `first` counts from the first ghost of a block of level 0, and the box may hold ghosts.
  void derive(std::size_t block, const Int3& first, const Int3& size, Workspace& work) const;

  // Then names[n] is here, as [z][y][x].
  const double* values(std::size_t n, const Int3& size, const Workspace& work) const {
    return work.results.data() + slots_[n] * volume(size);
  }

 private:
  struct Source {
    const double* array;  // null if the field is zero
    Parity parity;
  };
  struct Scalar {
    Source value, momentum;
    double sign;
  };
  struct Box;
  struct View;

  View view(const Source& source, const Box& box, int reach, std::vector<double>& gathered) const;
  template <int Order>
  void derive_abar(const Box& box, Workspace& work) const;
  template <int Order>
  void derive_matter(const Box& box, Workspace& work) const;

  const SolutionHeader& header_;
  LevelReader reader_;
  Real3 inverse_spacing_{};
  std::vector<std::size_t> slots_;  // Abar's six components, then rho and S
  bool wants_abar_ = false;
  bool wants_matter_ = false;
  std::vector<Source> W_, rest_;
  Source u_{};
  std::vector<Scalar> scalars_;
};

}  // namespace cttk
