#include "drivers/output/store/solution_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "drivers/output/store/block_index.hpp"
#include "drivers/output/store/stored_names.hpp"

namespace cttk {
namespace {

bool finite(const Real3& v) { return std::isfinite(v[0]) && std::isfinite(v[1]) && std::isfinite(v[2]); }

std::string domain_inconsistency(const Domain& domain, int levels) {
  if (levels < 1 || levels > 30) return fmt::format("it has {} levels", levels);
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isfinite(domain.length(axis)) || domain.length(axis) <= 0)
      return "the box is empty or infinite";
    // Leaves room for ghosts in an int.
    const int most_cells = (std::numeric_limits<int>::max() - 1024) >> (levels - 1);
    if (domain.cells[axis] < 1 || domain.cells[axis] > most_cells) return "the number of cells is impossible";
    if (domain.periodic(axis) != (domain.faces[axis][1] == Face::periodic))
      return "a periodic face lacks its partner";
  }
  return {};
}

std::string blocks_inconsistency(const StoredLevel& level, const Int3& cells) {
  if (level.blocks.empty()) return "has no blocks";
  for (int axis = 0; axis < 3; ++axis) {
    if (level.block_size[axis] < 1) return "has empty blocks";
    for (const Int3& block : level.blocks) {
      if (block[axis] < 0 || block[axis] >= cells[axis] / level.block_size[axis])
        return "has a block outside the box";
    }
  }
  return BlockIndex(level).size() == level.blocks.size() ? "" : "has a block twice";
}

bool fills(const StoredLevel& level, const Int3& cells) {
  const auto count = [](const Int3& size) { return 1.0L * size[0] * size[1] * size[2]; };
  return count(level.block_size) * level.blocks.size() == count(cells);
}

bool nested(const StoredLevel& fine, const StoredLevel& coarse) {
  const BlockIndex below(coarse);
  const auto halved = [](const Int3& cell) { return Int3{cell[0] / 2, cell[1] / 2, cell[2] / 2}; };
  for (const Int3& block : fine.blocks) {
    const Int3 first = block * fine.block_size;
    if (!below.covers(halved(first), halved(first + fine.block_size - Int3{1, 1, 1}))) return false;
  }
  return true;
}

std::string shapes_inconsistency(const SolutionHeader& header) {
  if (!(header.cut_radius >= 0)) return "its cut radius is impossible";
  if (header.hole_shapes.empty() && header.format_version() == 1) return {};
  if (header.hole_shapes.size() != header.punctures.size())
    return "the punctures and their shapes differ in number";
  for (std::size_t n = 0; n < header.punctures.size(); ++n) {
    const HoleShape& shape = header.hole_shapes[n];
    std::array<double, sizeof(HoleShape) / sizeof(double)> row{};
    std::memcpy(row.data(), &shape, sizeof(shape));
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (!std::all_of(row.begin(), row.end(), is_finite) || shape.ambient <= 0 ||
        (shape.kerr != 0 && !(header.holes().kerr(static_cast<int>(n)).outer > 0)))
      return "a puncture's shape is impossible";
  }
  return {};
}

std::string derived_inconsistency(const SolutionHeader& header) {
  const auto stores = [&](const std::string& name) {
    return std::any_of(header.fields.begin(), header.fields.end(),
                       [&](const StoredField& field) { return field.name == name; });
  };
  for (const auto& [names, source] : {std::pair{abar_names(), "Wx"}, {matter_names(), "rho_rest"}}) {
    for (const std::string& name : names) {
      if (header.derives(name) != header.derives(names[0]) ||
          (header.derives(name) && (stores(name) || !stores(source) || !header.allows_derived_fields())))
        return name + " cannot be derived";
    }
  }
  const std::vector<std::string> known = derivable_names();
  for (const std::string& name : header.derived)
    if (std::find(known.begin(), known.end(), name) == known.end()) return name + " cannot be derived";
  return {};
}

}  // namespace

bool SolutionHeader::conformally_flat() const {
  return std::none_of(hole_shapes.begin(), hole_shapes.end(),
                      [](const HoleShape& shape) { return shape.kerr != 0 || shape.frame.radius != 0; }) &&
         std::none_of(fields.begin(), fields.end(),
                      [](const StoredField& field) { return field.name == metric_names()[0]; });
}

int SolutionHeader::format_version() const {
  if (minimal) return 3;
  return conformally_flat() && cut_radius == 0 && phantoms.empty() && stars.empty() ? 1 : 2;
}

bool SolutionHeader::derives(const std::string& field) const {
  return std::find(derived.begin(), derived.end(), field) != derived.end();
}

bool SolutionHeader::allows_derived_fields() const {
  return minimal && level_count() == 1 && domain.closed() && punctures.empty() && conformally_flat();
}

Parity SolutionHeader::parity(const std::string& field) const {
  if (derives(field)) {
    for (int c = 0; c < 6; ++c)
      if (field == abar_names()[c]) return tensor_parities()[c];
    for (int axis = 0; axis < 3; ++axis)
      if (field == matter_names()[1 + axis]) return vector_parity(axis);
  }
  for (const StoredField& stored : fields) {
    if (stored.name == field) return stored.parity;
  }
  return even_parity;
}

std::string find_inconsistency(const SolutionHeader& header) {
  if (std::string fault = domain_inconsistency(header.domain, header.level_count()); !fault.empty())
    return fault;
  if (header.order != 2 && header.order != 4 && header.order != 6)
    return fmt::format("its order is {}", header.order);
  if (header.ghosts < header.order / 2 + 1 || header.ghosts > 64) {
    return fmt::format("it has {} ghost layers at order {}", header.ghosts, header.order);
  }
  for (int level = 0; level < header.level_count(); ++level) {
    const std::string fault = blocks_inconsistency(header.levels[level], header.domain.refined(level).cells);
    if (!fault.empty()) return fmt::format("level {} {}", level, fault);
    if (level == 0 && !fills(header.levels[0], header.domain.cells)) return "level 0 does not cover the box";
    if (level > 0 && !nested(header.levels[level], header.levels[level - 1])) {
      return fmt::format("level {} does not lie inside level {}", level, level - 1);
    }
  }
  for (const StoredField& field : header.fields) {
    for (const int sign : field.parity.v) {
      if (sign != 1 && sign != -1) return "the parity of " + field.name + " is not +1 or -1";
    }
  }
  for (const Puncture& hole : header.punctures) {
    if (!std::isfinite(hole.bare_mass) || !finite(hole.position + hole.momentum + hole.spin)) {
      return "a puncture is not finite";
    }
  }
  if (std::string fault = derived_inconsistency(header); !fault.empty()) return fault;
  return shapes_inconsistency(header);
}

}  // namespace cttk
