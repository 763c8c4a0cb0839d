// A formula as a list of steps, each of which runs over many points at once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

namespace cttk::formula {

// Values on a rectangle of points. A stride of zero repeats them along that direction.
struct Operand {
  const double* data = nullptr;
  std::size_t point_stride = 0;  // 0 or 1
  std::size_t row_stride = 0;

  double at(std::size_t point, std::size_t row) const {
    return data[point * point_stride + row * row_stride];
  }
};

using Operands = std::array<Operand, 3>;

struct Operation {
  int arity = 0;
  std::function<void(const Operands&, std::size_t points, std::size_t rows, double* results)> apply;
};

struct Step {
  const Operation* operation = nullptr;  // null in a constant or a variable
  std::array<int, 3> inputs{};           // earlier steps
  int variable = -1;
  double value = 0;

  bool is_constant() const { return operation == nullptr && variable < 0; }
};

// A variable's values along one axis of a grid.
struct Column {
  const double* data;
  int axis;
};

// The functions that add a step return its index. Constants are folded, and equal steps are shared.
class Program {
 public:
  int constant(double value);
  int variable(int index);
  int apply(const Operation& operation, const std::array<int, 3>& inputs);

  const Step& step(int index) const { return steps_[index]; }
  bool uses(int variable) const;

  // Fills `results`, the first axis running fastest, with the values of step `last`.
  void run(int last, const std::vector<Column>& columns, const std::array<std::size_t, 3>& size,
           double* results) const;

 private:
  int add(const Step& step);

  std::vector<Step> steps_;
  std::map<std::tuple<std::uintptr_t, std::array<int, 3>, int, std::uint64_t>, int> index_of_;
};

}  // namespace cttk::formula
