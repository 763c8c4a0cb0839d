// The C interface of cttk.h, with ownership and exceptions. Link cttk::cttk.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "cttk/cttk.h"
#include "cttk/error.hpp"

namespace cttk {
inline namespace v1 {

using Point = std::array<double, 3>;

// An open solution.h5. Copies share the file, and any number of threads may evaluate at once.
class Solution {
 public:
  explicit Solution(const std::string& path) {
    cttk_solution* opened = nullptr;
    check(cttk_open(path.c_str(), &opened));
    handle_.reset(opened, cttk_close);
    for (int c = 0; c < cttk_column_count(opened); ++c) columns_.emplace_back(cttk_column_name(opened, c));
  }

  // Those of `cttk sample` after x, y and z.
  const std::vector<std::string>& columns() const { return columns_; }

  std::size_t column(const std::string& name) const {
    const int index = cttk_column_index(handle_.get(), name.c_str());
    if (index < 0) throw Error(CTTK_BAD_INPUT, "the solution has no column " + name);
    return static_cast<std::size_t>(index);
  }

  double newton_constant() const { return cttk_newton_constant(handle_.get()); }

  // points[3 * n + axis] is point n, and values[n * columns().size() + c] receives its column c.
  void evaluate(std::size_t count, const double* points, double* values) const {
    check(cttk_evaluate(handle_.get(), count, points, values));
  }

  std::vector<double> evaluate(const std::vector<Point>& points) const {
    std::vector<double> values(points.size() * columns_.size());
    evaluate(points.size(), reinterpret_cast<const double*>(points.data()), values.data());
    return values;
  }

 private:
  static void check(int status) {
    if (status != CTTK_OK) throw Error(status, cttk_error());
  }

  std::shared_ptr<cttk_solution> handle_;
  std::vector<std::string> columns_;
};

}  // namespace v1
}  // namespace cttk
