#pragma once

#include "drivers/formula/formula.hpp"
#include "drivers/output/export/star_columns.hpp"
#include "drivers/output/store/interpolator.hpp"

namespace cttk {

// Where things are in a row of samples. All indices are down.
namespace column {
constexpr std::size_t psi = 0;
constexpr std::size_t K = 1;
constexpr std::size_t metric = 2;
constexpr std::size_t curvature = 8;
constexpr std::size_t rho = 14;
constexpr std::size_t S = 15;
constexpr std::size_t lapse = 18;
constexpr std::size_t scalars = 19;  // each one's value, then its momentum; then star_columns
}  // namespace column

// What the six curvature columns hold.
enum class Curvature { physical, Abar };

// The ADM variables and the matter at any points. The regular parts are interpolated, and the punctures'
// parts are added in closed form. Safe to use from many threads. Only the constructor calls HDF5.
class Sampler {
 public:
  // Throws BadInput unless the file holds a converged solution.
  explicit Sampler(const std::filesystem::path& solution, Curvature curvature = Curvature::physical);

  const SolutionFile& file() const { return file_; }
  const std::vector<std::string>& columns() const { return columns_; }
  bool conformally_flat() const {
    return file_.header().conformally_flat();
  }  // whether g_ij = psi^4 delta_ij throughout

  // rows[n * columns + c] is column c at point n. Throws BadInput for a point beyond an open face.
  void evaluate(const Real3* points, std::size_t count, double* rows, const Reach& reach = {}) const;

  // The same, column by column: columns[c * count + n].
  std::vector<double> evaluate_columns(const std::vector<Real3>& points, const Reach& reach = {}) const;

 private:
  void assemble(const Real3* points, std::size_t count, double* rows, const Reach& reach) const;

  SolutionFile file_;
  Curvature curvature_;
  std::vector<std::string> columns_;
  Interpolator regular_parts_;
  Formula lapse_;
  StarSampler stars_;
  double least_distance_;
};

}  // namespace cttk
