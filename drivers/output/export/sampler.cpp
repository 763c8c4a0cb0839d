#include "drivers/output/export/sampler.hpp"

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/formula/lapse.hpp"
#include "drivers/output/store/folding.hpp"
#include "drivers/output/store/stored_names.hpp"

namespace cttk {
namespace {

const SolutionHeader& converged_header(const SolutionFile& file) {
  if (file.header().converged) return file.header();
  throw BadInput(file.path().string() +
                 ": holds the state of a solve that has not converged; finish it with cttk solve --resume");
}

std::vector<std::string> column_names(const SolutionHeader& header) {
  std::vector<std::string> names{"psi", "K",   "gxx", "gxy", "gxz", "gyy", "gyz", "gzz", "kxx",  "kxy",
                                 "kxz", "kyy", "kyz", "kzz", "rho", "Sx",  "Sy",  "Sz",  "lapse"};
  for (const std::string& scalar : header.scalars) names.insert(names.end(), {scalar, "Pi_" + scalar});
  for (const StoredField& star_column : star_columns(header)) names.push_back(star_column.name);
  return names;
}

// Each regular part goes straight to the column that is made from it; the nameless ones read as zero.
std::vector<std::string> stored_names(const SolutionHeader& header) {
  std::vector<std::string> names(column::scalars);
  names[column::psi] = "u";
  names[column::K] = "K";
  std::copy_n(metric_names().begin(), 6, &names[column::metric]);
  std::copy_n(abar_names().begin(), 6, &names[column::curvature]);
  std::copy_n(matter_names().begin(), 4, &names[column::rho]);
  for (const std::string& scalar : header.scalars) {
    names.insert(names.end(), {stored_value_name(scalar), stored_momentum_name(scalar)});
  }
  names.resize(names.size() + star_columns(header).size());
  return names;
}

Formula stored_lapse(const SolutionFile& file) {
  try {
    return lapse_formula(file.header().lapse, file.header().parameters, !file.header().stars.empty());
  } catch (const BadInput& error) {
    throw BadInput(file.path().string() + ": the lapse: " + error.what());
  }
}

// So far inside a cell that only a point on the puncture itself is affected.
double least_distance(const SolutionHeader& header) {
  const Real3 spacing = header.domain.refined(header.level_count() - 1).spacing();
  return 1e-6 * std::min({spacing[0], spacing[1], spacing[2]});
}

std::array<double, 6> components_of(const SymmetricTensor& a) { return {a.xx, a.xy, a.xz, a.yy, a.yz, a.zz}; }

}  // namespace

Sampler::Sampler(const std::filesystem::path& solution, Curvature curvature)
    : file_(solution),
      curvature_(curvature),
      columns_(column_names(converged_header(file_))),
      regular_parts_(file_, stored_names(file_.header())),
      lapse_(stored_lapse(file_)),
      stars_(file_.header()),
      least_distance_(least_distance(file_.header())) {
  file_.close_hdf5();
}

void Sampler::evaluate(const Real3* points, std::size_t count, double* rows, const Reach& reach) const {
  regular_parts_.evaluate(points, count, rows, reach);
  constexpr std::size_t batch_size = 4096;
  for (std::size_t start = 0; start < count; start += batch_size) {
    assemble(points + start, std::min(batch_size, count - start), rows + start * columns_.size(), reach);
  }
}

std::vector<double> Sampler::evaluate_columns(const std::vector<Real3>& points, const Reach& reach) const {
  // The rows stay in the cache; but pages that are let go after each batch must be mapped again.
  const std::size_t batch_size = reach.little_memory ? 4096 : 512;
  const std::size_t width = columns_.size();
  std::vector<double> rows(batch_size * width);
  std::vector<double> columns(points.size() * width);
  for (std::size_t start = 0; start < points.size(); start += batch_size) {
    const std::size_t count = std::min(batch_size, points.size() - start);
    evaluate(&points[start], count, rows.data(), reach);
    for (std::size_t c = 0; c < width; ++c) {
      for (std::size_t n = 0; n < count; ++n) columns[c * points.size() + start + n] = rows[n * width + c];
    }
  }
  return columns;
}

// g_ij = psi^4 (delta_ij + h_ij),  K_ij = psi^-2 Abar_ij + g_ij K / 3
void Sampler::assemble(const Real3* points, std::size_t count, double* rows, const Reach& reach) const {
  const SolutionHeader& header = file_.header();
  std::vector<double> work(8 * count);
  const Holes holes = header.holes();
  const auto array = [&](int number) { return work.data() + number * count; };

  for (std::size_t n = 0; n < count; ++n) {
    double* row = rows + n * columns_.size();
    const FoldedPoint folded = fold(header.domain, points[n], reach.beyond_open_faces);
    const Real3& x = folded.position;
    const Real3 clear = holes.clear_of(x, least_distance_);
    const ClosedMetric<double> closed = holes.metric(clear);
    const std::array<double, 6> closed_h = components_of(closed.h),
                                closed_Abar = components_of(holes.abar(clear));
    const double psi = 1 + row[column::psi] + closed.psi;
    const double inverse_psi2 = 1 / (psi * psi);
    const double psi4 = (psi * psi) * (psi * psi);
    row[column::psi] = psi;
    for (int c = 0; c < 6; ++c) {
      const auto [i, j] = tensor_axes[c];
      const double sign = folded.mirroring.sign(tensor_parity(i, j));
      const double Abar = row[column::curvature + c] + sign * closed_Abar[c];
      const double g = psi4 * ((i == j ? 1 : 0) + row[column::metric + c] + sign * closed_h[c]);
      row[column::metric + c] = g;
      row[column::curvature + c] =
          curvature_ == Curvature::Abar ? Abar : inverse_psi2 * Abar + g * row[column::K] / 3;
    }
    if (!header.stars.empty()) {
      const double* g = row + column::metric;
      array(6)[n] = stars_.evaluate(points[n], psi, {g[0], g[1], g[2], g[3], g[4], g[5]},
                                    row + column::scalars + 2 * header.scalars.size());
    }
    array(0)[n] = psi;
    for (int axis = 0; axis < 3; ++axis) array(1 + axis)[n] = x[axis];
    array(4)[n] = std::sqrt(dot(x, x));
    array(5)[n] = 1 + closed.psi;
  }

  lapse_.evaluate({array(0), array(1), array(2), array(3), array(4), array(5), array(6)}, count, array(7));
  for (std::size_t n = 0; n < count; ++n) rows[n * columns_.size() + column::lapse] = array(7)[n];
}

}  // namespace cttk
