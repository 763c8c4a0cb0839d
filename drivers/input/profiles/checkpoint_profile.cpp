#include "drivers/input/profiles/checkpoint_profile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/chombo_types.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/input/profiles/lattice.hpp"

namespace cttk {
namespace {

// The data are box after box, component after component, with ghosts, x running fastest.
struct Level {
  hdf5::Dataset data;
  Lattice lattice{};
  Int3 ghosts{};
  std::vector<CellBox> boxes{};
  std::vector<long long> offsets{};
  CellBox hull{};

  long stored(const CellBox& box, int axis) const {
    return long{box.last[axis]} - box.first[axis] + 1 + 2L * ghosts[axis];
  }
};

void check_layout(Level& level, int components) {
  if (level.boxes.empty() || level.offsets.size() <= level.boxes.size() || level.data.shape().size() != 1) {
    throw hdf5::Error("its boxes and offsets do not match");
  }
  level.hull = level.boxes[0];
  for (std::size_t b = 0; b < level.boxes.size(); ++b) {
    const CellBox& box = level.boxes[b];
    double values = components;
    for (int axis = 0; axis < 3; ++axis) {
      if (box.last[axis] < box.first[axis] || level.ghosts[axis] < 0) throw hdf5::Error("a box is empty");
      values *= static_cast<double>(level.stored(box, axis));
      level.hull.first[axis] = std::min(level.hull.first[axis], box.first[axis]);
      level.hull.last[axis] = std::max(level.hull.last[axis], box.last[axis]);
    }
    if (static_cast<double>(level.offsets[b + 1]) - static_cast<double>(level.offsets[b]) != values) {
      throw hdf5::Error("a box's data have the wrong size");
    }
  }
}

Level read_level(hid_t group, const CheckpointSpec& spec, const Domain& domain, int components) {
  Level level{hdf5::Dataset::open(group, "data:datatype=0")};
  const hdf5::Handle box_type = hdf5::chombo_box_type();
  const auto boxes = hdf5::Dataset::open(group, "boxes");
  level.boxes.resize(boxes.size());
  boxes.read(boxes.whole(), box_type, level.boxes.data());
  level.offsets = hdf5::Dataset::open(group, "data:offsets=0").read<long long>();
  const hdf5::Handle attributes = hdf5::open_group(group, "data_attributes");
  if (hdf5::has_attribute(attributes, "outputGhost")) {
    hdf5::read_typed_attribute(attributes, "outputGhost", hdf5::chombo_vector_type(), &level.ghosts);
  }
  check_layout(level, components);

  CellBox whole{};
  hdf5::read_typed_attribute(group, "prob_domain", box_type, &whole);
  const auto dx = hdf5::read_attribute<double>(group, "dx");
  if (whole.first != Int3{}) throw hdf5::Error("its prob_domain does not start at zero");
  for (int axis = 0; axis < 3; ++axis) {
    const long cells = whole.last[axis] + 1L;
    const double lower = spec.lower.value_or(domain.lower)[axis], length = dx * static_cast<double>(cells);
    if (cells < 1 || !(dx > 0)) throw hdf5::Error("its prob_domain is empty");
    if (!spec.lower && std::abs(length / domain.length(axis) - 1) > 1e-6) {
      throw BadInput(
          fmt::format("{}: the checkpoint is {:g} long in {}, but the box is {:g}; to use a part of it, "
                      "place its corner with `lower`",
                      spec.file.string(), length, "xyz"[axis], domain.length(axis)));
    }
    level.lattice[axis] = {lower + dx / 2, dx, cells, wraps_in_box(domain, axis, lower, lower + length)};
  }
  return level;
}

class CheckpointProfile final : public Profile {
 public:
  CheckpointProfile(const CheckpointSpec& spec, const Domain& domain, int stencil)
      : spec_(spec), stencil_(stencil), file_(hdf5::open_file(spec.file)) {
    std::vector<std::string> names;
    for (int n = 0, count = hdf5::read_attribute<int>(file_, "num_components"); n < count; ++n) {
      names.push_back(hdf5::read_text_attribute(file_, fmt::format("component_{}", n)));
    }
    component_ = std::find(names.begin(), names.end(), spec.component) - names.begin();
    if (component_ == static_cast<long>(names.size())) {
      throw BadInput(fmt::format("{}: there is no component '{}' among {}{}", spec.file.string(),
                                 spec.component, fmt::join(names, ", "), suggestion(spec.component, names)));
    }
    for (int l = 0, count = hdf5::read_attribute<int>(file_, "num_levels"); l < std::max(count, 1); ++l) {
      const hdf5::Handle group = hdf5::open_group(file_, fmt::format("level_{}", l));
      levels_.push_back(read_level(group, spec, domain, static_cast<int>(names.size())));
    }
  }

  void fill(const PointGrid& points, double* values) const override {
    std::fill_n(values, points.size(), std::nan(""));
    try {
      for (std::size_t l = levels_.size(); l-- > 0;) {
        fill_gaps(l, points, values);
        if (std::none_of(values, values + points.size(), [](double v) { return std::isnan(v); })) return;
      }
      throw hdf5::Error("its level 0 does not cover its domain");
    } catch (const hdf5::Error& error) {
      throw BadInput(fmt::format("{}: the checkpoint is damaged: {}", spec_.file.string(), error.what()));
    }
  }

  bool follows_the_box() const override { return true; }

 private:
  // Sets those values that are still NaN, where the level can.
  void fill_gaps(std::size_t l, const PointGrid& points, double* values) const {
    const Level& level = levels_[l];
    PointGrid near;
    std::array<std::vector<std::size_t>, 3> indices;
    for (int axis = 0; axis < 3; ++axis) {
      for (std::size_t n = 0; n < points.axes[axis].size(); ++n) {
        const double cell = (points.axes[axis][n] - level.lattice[axis].first) / level.lattice[axis].spacing;
        if (l > 0 && (cell < level.hull.first[axis] - 1.0 || cell > level.hull.last[axis] + 1.0)) continue;
        near.axes[axis].push_back(points.axes[axis][n]);
        indices[axis].push_back(n);
      }
    }
    if (near.size() == 0) return;
    LatticeWindow window(level.lattice, near, stencil_);
    for (std::size_t b = 0; b < level.boxes.size(); ++b) load(l, b, window);
    std::vector<double> found(near.size());
    window.interpolate(found.data());
    const double* next = found.data();
    for (const std::size_t k : indices[2]) {
      for (const std::size_t j : indices[1]) {
        double* row = values + (k * points.axes[1].size() + j) * points.axes[0].size();
        for (const std::size_t i : indices[0]) {
          if (std::isnan(row[i])) row[i] = *next;
          ++next;
        }
      }
    }
  }

  // Ghosts are left alone: not every writer fills them.
  void load(std::size_t l, std::size_t b, LatticeWindow& window) const {
    const Level& level = levels_[l];
    const CellBox& box = level.boxes[b];
    std::array<std::size_t, 3> from{}, to{};
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<long>& nodes = window.nodes(axis);
      if (box.last[axis] < nodes.front() || box.first[axis] > nodes.back()) return;
      from[axis] = std::lower_bound(nodes.begin(), nodes.end(), box.first[axis]) - nodes.begin();
      to[axis] = std::upper_bound(nodes.begin(), nodes.end(), box.last[axis]) - nodes.begin();
      if (from[axis] == to[axis]) return;
    }
    const auto local = [&](int axis, std::size_t n) {
      return window.nodes(axis)[n] - box.first[axis] + level.ghosts[axis];
    };
    const long row = level.stored(box, 0), plane = row * level.stored(box, 1), first = local(2, from[2]);
    std::vector<double> planes((local(2, to[2] - 1) - first + 1) * plane);
    const hsize_t start = level.offsets[b] + (component_ * level.stored(box, 2) + first) * plane;
    level.data.read({{start}, {planes.size()}}, planes.data());
    for (std::size_t k = from[2]; k < to[2]; ++k) {
      for (std::size_t j = from[1]; j < to[1]; ++j) {
        for (std::size_t i = from[0]; i < to[0]; ++i) {
          const double value = planes[(local(2, k) - first) * plane + local(1, j) * row + local(0, i)];
          window.value({i, j, k}) = value;
          if (std::isfinite(value)) continue;
          throw BadInput(fmt::format("{}: {} is NaN or infinite in cell ({}, {}, {}) of level {}",
                                     spec_.file.string(), spec_.component, window.nodes(0)[i],
                                     window.nodes(1)[j], window.nodes(2)[k], l));
        }
      }
    }
  }

  CheckpointSpec spec_;
  int stencil_;
  hdf5::Handle file_;
  long component_ = 0;
  std::vector<Level> levels_;
};

}  // namespace

std::shared_ptr<const Profile> checkpoint_profile(const CheckpointSpec& spec, const Domain& domain,
                                                  int stencil) {
  try {
    return std::make_shared<CheckpointProfile>(spec, domain, stencil);
  } catch (const hdf5::Error& error) {
    throw BadInput(fmt::format("{}: not a whole GRChombo checkpoint: {}", spec.file.string(), error.what()));
  }
}

}  // namespace cttk
