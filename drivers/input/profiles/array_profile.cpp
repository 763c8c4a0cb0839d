#include "drivers/input/profiles/array_profile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/input/profiles/lattice.hpp"

namespace cttk {
namespace {

// Up to this size a NaN is found at once; in larger arrays, by the rank that needs it.
constexpr std::size_t max_values_scanned = std::size_t{1} << 22U;

hdf5::Dataset open_dataset(hid_t file, const ArraySpec& spec) {
  if (hdf5::exists(file, spec.dataset)) return hdf5::Dataset::open(file, spec.dataset);
  const std::vector<std::string> names = hdf5::members(file);
  throw BadInput(fmt::format("{}: there is no dataset '{}'; the file holds {}{}", spec.file.string(),
                             spec.dataset, fmt::join(names, ", "), suggestion(spec.dataset, names)));
}

// Where each stretch of consecutive nodes starts, and at last the end.
std::vector<std::size_t> stretches(const std::vector<long>& nodes, long max_gap) {
  std::vector<std::size_t> starts;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    if (n == 0 || nodes[n] - nodes[n - 1] > 1 + max_gap) starts.push_back(n);
  }
  starts.push_back(nodes.size());
  return starts;
}

class ArrayProfile final : public Profile {
 public:
  ArrayProfile(const ArraySpec& spec, const Domain& domain, int stencil)
      : spec_(spec),
        stencil_(stencil),
        file_(hdf5::open_file(spec.file)),
        dataset_(open_dataset(file_, spec)) {
    const hdf5::Shape& shape = dataset_.shape();
    if (!dataset_.holds_numbers()) refuse("does not hold real numbers");
    if (shape.size() != 3 || dataset_.size() == 0) refuse_shape("it must have three dimensions");
    for (int index = 0; index < 3; ++index) {
      if (spec.shape && shape[index] != static_cast<hsize_t>((*spec.shape)[index])) {
        refuse_shape(fmt::format("shape = [{}] was given", fmt::join(spec.shape->v, ", ")));
      }
    }
    if (dataset_.size() <= max_values_scanned) read(dataset_.whole());
    lay_out(domain);
    if (!spec.shape) check_proportions(domain);
  }

  void fill(const PointGrid& points, double* values) const override {
    LatticeWindow window(lattice_, points, stencil_);
    // Skipping a few values in a row costs more than reading them.
    const std::array<std::vector<std::size_t>, 3> starts{stretches(window.nodes(spec_.axes[0]), 0),
                                                         stretches(window.nodes(spec_.axes[1]), 0),
                                                         stretches(window.nodes(spec_.axes[2]), 64)};
    for (std::size_t a = 1; a < starts[0].size(); ++a) {
      for (std::size_t b = 1; b < starts[1].size(); ++b) {
        for (std::size_t c = 1; c < starts[2].size(); ++c) {
          load({starts[0][a - 1], starts[1][b - 1], starts[2][c - 1]},
               {starts[0][a], starts[1][b], starts[2][c]}, window);
        }
      }
    }
    window.interpolate(values);
  }

  bool follows_the_box() const override { return true; }

 private:
  using Positions = std::array<std::size_t, 3>;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw BadInput(fmt::format("{}: dataset '{}' {}", spec_.file.string(), spec_.dataset, cause));
  }
  [[noreturn]] void refuse_shape(const std::string& cause) const {
    refuse(fmt::format("has the wrong shape ({}): {}", fmt::join(dataset_.shape(), ", "), cause));
  }

  std::vector<double> read(const hdf5::Slab& slab) const {
    const hsize_t row = slab.count[2], plane = slab.count[1] * row;
    std::vector<double> values(slab.count[0] * plane);
    try {
      dataset_.read(slab, values.data());
    } catch (const hdf5::Error& error) {
      refuse(fmt::format("is damaged: {}", error.what()));
    }
    for (std::size_t n = 0; n < values.size(); ++n) {
      if (std::isfinite(values[n])) continue;
      refuse(fmt::format("is {} at index [{}, {}, {}]", std::isnan(values[n]) ? "NaN" : "infinite",
                         slab.start[0] + n / plane, slab.start[1] + n % plane / row,
                         slab.start[2] + n % row));
    }
    return values;
  }

  // `from` and `to` are positions in the window, in the order of the dataset's indices.
  void load(const Positions& from, const Positions& to, LatticeWindow& window) const {
    const auto& [slow, middle, fast] = spec_.axes.v;
    hdf5::Slab slab;
    for (int index = 0; index < 3; ++index) {
      const std::vector<long>& nodes = window.nodes(spec_.axes[index]);
      slab.start.push_back(nodes[from[index]]);
      slab.count.push_back(nodes[to[index] - 1] - nodes[from[index]] + 1);
    }
    const std::vector<double> values = read(slab);
    const double* row = values.data();
    Positions at{};
    for (at[slow] = from[0]; at[slow] < to[0]; ++at[slow]) {
      for (at[middle] = from[1]; at[middle] < to[1]; ++at[middle], row += slab.count[2]) {
        for (at[fast] = from[2]; at[fast] < to[2]; ++at[fast]) {
          window.value(at) = row[window.nodes(fast)[at[fast]] - slab.start[2]];
        }
      }
    }
  }

  // Whether the last plane along an index is the first one again, to single precision.
  bool repeats_its_ends(int index) const {
    hdf5::Slab slab = dataset_.whole();
    slab.count[index] = 1;
    const std::vector<double> first = read(slab);
    const auto distance_to = [&](hsize_t plane) {
      slab.start[index] = plane;
      const std::vector<double> other = read(slab);
      double largest = 0;
      for (std::size_t n = 0; n < first.size(); ++n)
        largest = std::max(largest, std::abs(other[n] - first[n]));
      return largest;
    };
    const hsize_t count = dataset_.shape()[index];
    return count == 1 || distance_to(count - 1) <= 1e-3 * distance_to(1);
  }

  void lay_out(const Domain& domain) {
    const bool vertex = spec_.centering == Centering::vertex;
    bool repeated = vertex;
    for (int index = 0; index < 3; ++index) {
      const int axis = spec_.axes[index];
      lattice_[axis].periodic = wraps_in_box(domain, axis, spec_.lower[axis], spec_.upper[axis]);
      lattice_[axis].count = static_cast<long>(dataset_.shape()[index]);
      if (lattice_[axis].periodic) repeated = repeated && repeats_its_ends(index);
    }
    for (int axis = 0; axis < 3; ++axis) {
      LatticeAxis& along = lattice_[axis];
      if (along.periodic && repeated && along.count > 1) --along.count;
      if (!along.periodic && along.count < stencil_) {
        refuse_shape(fmt::format("interpolation needs {} values along {}", stencil_, "xyz"[axis]));
      }
      const long intervals = vertex && !along.periodic ? along.count - 1 : along.count;
      along.spacing = (spec_.upper[axis] - spec_.lower[axis]) / static_cast<double>(intervals);
      along.first = spec_.lower[axis] + (vertex ? 0 : along.spacing / 2);
    }
  }

  // The array's cells must be cubes, or have the proportions of the mesh's: anything else is likely a
  // mistake.
  void check_proportions(const Domain& domain) const {
    for (const Real3& cell : {Real3{1, 1, 1}, domain.spacing()}) {
      const auto scale = [&](int axis) { return lattice_[axis].spacing / cell[axis]; };
      if (std::abs(scale(1) / scale(0) - 1) < 1e-5 && std::abs(scale(2) / scale(0) - 1) < 1e-5) return;
    }
    refuse_shape(
        fmt::format("it is out of proportion to the box of {} cells; check `axes` and `centering`, or "
                    "confirm it with `shape`",
                    fmt::join(domain.cells.v, " x ")));
  }

  ArraySpec spec_;
  int stencil_;
  hdf5::Handle file_;
  hdf5::Dataset dataset_;
  Lattice lattice_;
};

}  // namespace

std::shared_ptr<const Profile> array_profile(const ArraySpec& spec, const Domain& domain, int stencil) {
  try {
    return std::make_shared<ArrayProfile>(spec, domain, stencil);
  } catch (const hdf5::Error& error) {
    throw BadInput(fmt::format("{}: {}", spec.file.string(), error.what()));
  }
}

}  // namespace cttk
