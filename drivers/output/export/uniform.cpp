#include "drivers/output/export/uniform.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/output/export/export_file.hpp"
#include "drivers/output/export/sampler.hpp"
#include "drivers/output/store/folding.hpp"
#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

using namespace hdf5;

constexpr int most_cells = 1 << 20;

struct Grid {
  Domain box;
  bool vertex_centred;

  hsize_t points(int axis) const { return box.cells[axis] + (vertex_centred ? 1 : 0); }
  double coordinate(int axis, hsize_t n) const {
    const double cells = static_cast<double>(n) + (vertex_centred ? 0 : 0.5);
    return cells == box.cells[axis] ? box.upper[axis] : box.lower[axis] + cells * box.spacing()[axis];
  }
  Real3 point(hsize_t i, hsize_t j, hsize_t k) const {
    return {coordinate(0, i), coordinate(1, j), coordinate(2, k)};
  }
};

Grid choose_grid(const Domain& domain, const UniformOptions& options) {
  Grid grid{{options.lower.value_or(domain.lower), options.upper.value_or(domain.upper)},
            options.vertex_centred};
  for (int axis = 0; axis < 3; ++axis) {
    const double length = grid.box.length(axis);
    if (!std::isfinite(length) || length <= 0) {
      throw BadInput(fmt::format("the grid's upper {} must lie above its lower one", "xyz"[axis]));
    }
    const double cells =
        options.cells ? (*options.cells)[axis] : std::max(1.0, std::round(length / domain.spacing()[axis]));
    if (cells < 1 || cells > most_cells)
      throw BadInput(fmt::format("the grid must have from 1 to {} cells a side", most_cells));
    grid.box.cells[axis] = static_cast<int>(cells);
  }
  fold(domain, grid.point(0, 0, 0));
  fold(domain, grid.point(grid.points(0) - 1, grid.points(1) - 1, grid.points(2) - 1));
  return grid;
}

std::vector<std::size_t> choose_columns(const std::vector<std::string>& known,
                                        const std::vector<std::string>& wanted) {
  for (const std::string& name : wanted) {
    if (std::find(known.begin(), known.end(), name) != known.end()) continue;
    throw BadInput(fmt::format("the variable '{}' is not one of {}{}", name, fmt::join(known, " "),
                               suggestion(name, known)));
  }
  std::vector<std::size_t> chosen;
  for (std::size_t c = 0; c < known.size(); ++c) {
    if (wanted.empty() || std::find(wanted.begin(), wanted.end(), known[c]) != wanted.end())
      chosen.push_back(c);
  }
  return chosen;
}

void describe(hid_t file, const Grid& grid, const SolutionHeader& header) {
  write_text_attribute(file, "format", "cttk uniform grid");
  write_text_attribute(file, "centering", grid.vertex_centred ? "vertex" : "cell");
  write_text_attribute(file, "axis_order", "zyx");
  write_text_attribute(file, "run_file", header.run_file);
  write_attribute(file, "newton_constant", header.newton_constant);
  write_triple_attribute(file, "lower", grid.box.lower);
  write_triple_attribute(file, "upper", grid.box.upper);
  write_triple_attribute(file, "cells", grid.box.cells);
  write_triple_attribute(file, "origin", grid.point(0, 0, 0));
  write_triple_attribute(file, "spacing", grid.box.spacing());
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> coordinates(grid.points(axis));
    for (hsize_t n = 0; n < coordinates.size(); ++n) coordinates[n] = grid.coordinate(axis, n);
    write_dataset(file, std::string(1, "xyz"[axis]), {coordinates.size()}, coordinates.data());
  }
}

void write_arrays(hid_t file, const Grid& grid, const Sampler& sampler,
                  const std::vector<std::size_t>& chosen) {
  const Shape shape{grid.points(2), grid.points(1), grid.points(0)};
  std::vector<Dataset> arrays;
  arrays.reserve(chosen.size());
  for (const std::size_t c : chosen)
    arrays.push_back(Dataset::create<double>(file, dataset_name(sampler.columns()[c]), shape));

  const hsize_t rows_at_once = std::max<hsize_t>(1, 16384 / shape[2]);
  std::vector<Real3> points;
  for (hsize_t k = 0; k < shape[0]; ++k) {
    for (hsize_t j = 0; j < shape[1]; j += rows_at_once) {
      const Slab slab{{k, j, 0}, {1, std::min(rows_at_once, shape[1] - j), shape[2]}};
      points.clear();
      for (hsize_t row = j; row < j + slab.count[1]; ++row) {
        for (hsize_t i = 0; i < shape[2]; ++i) points.push_back(grid.point(i, row, k));
      }
      const std::vector<double> samples = sampler.evaluate_columns(points);
      for (std::size_t a = 0; a < arrays.size(); ++a) {
        const double* values = &samples[chosen[a] * points.size()];
        require_finite(sampler.columns()[chosen[a]], points, values);
        arrays[a].write(slab, values);
      }
    }
    if (k % 4 == 3) sampler.file().release_pages();
  }
}

}  // namespace

void export_uniform(const std::filesystem::path& solution, const std::filesystem::path& output,
                    const UniformOptions& options) {
  const Sampler sampler(solution);
  const SolutionHeader& header = sampler.file().header();
  const Grid grid = choose_grid(header.domain, options);
  const std::vector<std::size_t> chosen = choose_columns(sampler.columns(), options.variables);

  const double arrays = static_cast<double>(grid.points(0) * grid.points(1) * grid.points(2)) *
                        static_cast<double>(chosen.size());
  const auto others =
      static_cast<double>(grid.points(0) + grid.points(1) + grid.points(2) + header.run_file.size());
  const std::uint64_t bytes = export_bytes(sampler.file(), output, arrays + others, chosen.size());
  PendingFile pending(output);
  Handle file = create_file(pending.path(), bytes);
  describe(file, grid, header);
  write_arrays(file, grid, sampler, chosen);
  file.close();
  pending.commit();
}

}  // namespace cttk
