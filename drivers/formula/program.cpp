#include "drivers/formula/program.hpp"

#include <algorithm>
#include <cstring>
#include <memory>

namespace cttk::formula {
namespace {

// The points in a tile: many enough to hide the calls, few enough to keep the steps' values in the cache.
constexpr std::size_t tile_points = 512;

constexpr unsigned along_x = 1, along_y = 2, along_z = 4;

// A step's place in one run.
struct Slot {
  unsigned varies = 0;
  std::size_t offset = 0;
  Operand values;
};

struct Tile {
  std::array<std::size_t, 3> first;
  std::size_t points;
  std::size_t rows;
};

void run_step(const Step& step, const std::vector<Column>& columns, const Tile& tile,
              const std::vector<Slot>& slots, double* scratch, Slot& slot) {
  const bool in_x = (slot.varies & along_x) != 0, in_y = (slot.varies & along_y) != 0;
  const std::size_t points = in_x ? tile.points : 1;
  slot.values = {&step.value, in_x ? 1U : 0U, in_y ? points : 0};
  if (step.variable >= 0) {
    const Column& column = columns[step.variable];
    slot.values.data = column.data + tile.first[column.axis];
  } else if (step.operation != nullptr) {
    Operands inputs;
    for (int n = 0; n < step.operation->arity; ++n) inputs[n] = slots[step.inputs[n]].values;
    step.operation->apply(inputs, points, in_y ? tile.rows : 1, scratch + slot.offset);
    slot.values.data = scratch + slot.offset;
  }
}

void store(const Operand& values, const Tile& tile, const std::array<std::size_t, 3>& size, double* results) {
  for (std::size_t j = 0; j < tile.rows; ++j) {
    double* row = results + (tile.first[2] * size[1] + tile.first[1] + j) * size[0] + tile.first[0];
    if (values.point_stride == 0) {
      std::fill_n(row, tile.points, values.at(0, j));
    } else {
      std::copy_n(values.data + j * values.row_stride, tile.points, row);
    }
  }
}

}  // namespace

int Program::add(const Step& step) {
  std::uint64_t bits = 0;  // NaN has no order as a number
  std::memcpy(&bits, &step.value, sizeof bits);
  const auto [entry, is_new] = index_of_.try_emplace(
      {reinterpret_cast<std::uintptr_t>(step.operation), step.inputs, step.variable, bits},
      static_cast<int>(steps_.size()));
  if (is_new) steps_.push_back(step);
  return entry->second;
}

int Program::constant(double value) { return add({nullptr, {}, -1, value}); }

int Program::variable(int index) { return add({nullptr, {}, index, 0}); }

int Program::apply(const Operation& operation, const std::array<int, 3>& inputs) {
  Operands constants;
  for (int n = 0; n < operation.arity; ++n) {
    if (!steps_[inputs[n]].is_constant()) return add({&operation, inputs, -1, 0});
    constants[n].data = &steps_[inputs[n]].value;
  }
  double value = 0;
  operation.apply(constants, 1, 1, &value);
  return constant(value);
}

bool Program::uses(int variable) const {
  return std::any_of(steps_.begin(), steps_.end(),
                     [=](const Step& step) { return step.variable == variable; });
}

void Program::run(int last, const std::vector<Column>& columns, const std::array<std::size_t, 3>& size,
                  double* results) const {
  if (size[0] * size[1] * size[2] == 0) return;
  const std::size_t points = std::min(size[0], tile_points);
  const std::size_t rows = std::min(size[1], tile_points / points);

  std::vector<Slot> slots(last + 1);
  std::size_t scratch_size = 0;
  for (int s = 0; s <= last; ++s) {
    const Step& step = steps_[s];
    Slot& slot = slots[s];
    if (step.variable >= 0) slot.varies = 1U << columns.at(step.variable).axis;
    if (step.operation == nullptr) continue;
    for (int n = 0; n < step.operation->arity; ++n) slot.varies |= slots[step.inputs[n]].varies;
    slot.offset = scratch_size;
    scratch_size += ((slot.varies & along_x) != 0 ? points : 1) * ((slot.varies & along_y) != 0 ? rows : 1);
  }
  const std::unique_ptr<double[]> scratch(new double[scratch_size]);  // a vector would zero it first

  // A tile in x and y moves up through z, so that steps without z run once for the whole stack.
  for (std::size_t j = 0; j < size[1]; j += rows) {
    for (std::size_t i = 0; i < size[0]; i += points) {
      for (std::size_t k = 0; k < size[2]; ++k) {
        const Tile tile{{i, j, k}, std::min(points, size[0] - i), std::min(rows, size[1] - j)};
        for (int s = 0; s <= last; ++s) {
          if (k > 0 && (slots[s].varies & along_z) == 0) continue;
          run_step(steps_[s], columns, tile, slots, scratch.get(), slots[s]);
        }
        store(slots[last].values, tile, size, results);
      }
    }
  }
}

}  // namespace cttk::formula
