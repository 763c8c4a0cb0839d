#include <algorithm>
#include <cstdio>

#include "core/parallel/failure.hpp"
#include "cttk/cttk.h"
#include "drivers/diagnostics/horizons/horizons_json.hpp"
#include "drivers/diagnostics/horizons/solution_horizons.hpp"
#include "drivers/output/export/sampler.hpp"

struct cttk_solution {
  cttk::Sampler sampler;
};

static_assert(int{CTTK_FAILED} == cttk::Failure::other && int{CTTK_BAD_INPUT} == cttk::Failure::bad_input &&
              int{CTTK_NO_SOLUTION} == cttk::Failure::no_solution);

namespace {

// Of fixed size, so that reporting a failure cannot fail.
thread_local std::array<char, 4096> last_error{};

template <class Work>
int guarded(const Work& work) noexcept {
  try {
    work();
    return CTTK_OK;
  } catch (...) {
    const cttk::Failure failure = cttk::current_failure();
    std::snprintf(last_error.data(), last_error.size(), "%s", failure.message);
    return failure.status;
  }
}

}  // namespace

int cttk_open(const char* path, cttk_solution** solution) {
  return guarded([&] {
    if (solution != nullptr) *solution = nullptr;
    if (path == nullptr || solution == nullptr) throw cttk::BadInput("cttk_open was given a null pointer");
    *solution = new cttk_solution{cttk::Sampler(path)};
  });
}

void cttk_close(cttk_solution* solution) { delete solution; }

int cttk_column_count(const cttk_solution* solution) {
  return solution != nullptr ? static_cast<int>(solution->sampler.columns().size()) : 0;
}

const char* cttk_column_name(const cttk_solution* solution, int column) {
  return column >= 0 && column < cttk_column_count(solution) ? solution->sampler.columns()[column].c_str()
                                                             : nullptr;
}

int cttk_column_index(const cttk_solution* solution, const char* name) {
  if (solution == nullptr || name == nullptr) return -1;
  const std::vector<std::string>& names = solution->sampler.columns();
  const auto found = std::find(names.begin(), names.end(), name);
  return found != names.end() ? static_cast<int>(found - names.begin()) : -1;
}

double cttk_newton_constant(const cttk_solution* solution) {
  return solution != nullptr ? solution->sampler.file().header().newton_constant : 0;
}

int cttk_evaluate(const cttk_solution* solution, size_t count, const double* points, double* values) {
  static_assert(sizeof(cttk::Real3) == 3 * sizeof(double));
  return guarded([&] {
    if (solution == nullptr || (count > 0 && (points == nullptr || values == nullptr))) {
      throw cttk::BadInput("cttk_evaluate was given a null pointer");
    }
    solution->sampler.evaluate(reinterpret_cast<const cttk::Real3*>(points), count, values);
  });
}

int cttk_horizons(const cttk_solution* solution, int surfaces, const char** json) {
  thread_local std::string text;
  return guarded([&] {
    if (json != nullptr) *json = nullptr;
    if (solution == nullptr || json == nullptr)
      throw cttk::BadInput("cttk_horizons was given a null pointer");
    text = cttk::horizons::findings_json(cttk::solution_horizons(solution->sampler), surfaces != 0);
    *json = text.c_str();
  });
}

const char* cttk_error(void) { return last_error.data(); }
