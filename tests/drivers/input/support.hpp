#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <fstream>

#include "core/parallel/errors.hpp"
#include "drivers/input/import/import.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk::test {

inline const std::string periodic_box =
    "[domain]\nlower = [0, 0, 0]\nupper = [1, 1, 1]\ncells = 16\nboundary = 'periodic'\n";
inline const std::string open_box =
    "[domain]\nlower = [-16, -16, -16]\nupper = [16, 16, 16]\ncells = 16\nboundary = 'asymptotic'\n";
inline const std::string half_box =
    "[domain]\nlower = [-16, -16, 0]\nupper = [16, 16, 16]\ncells = 16\n"
    "boundary = { default = 'asymptotic', z_lower = 'reflective' }\n";

inline const std::string one_hole = "[[puncture]]\nposition = [0, 0, 0]\nbare_mass = 1\n";

inline RunFile parse(const std::string& text, const std::vector<std::string>& overrides = {}) {
  return parse_run_file(text, "run.toml", ".", overrides);
}

inline std::string field(const std::string& value, const std::string& momentum = "0") {
  return "[matter.fields.phi]\nvalue = " + value + "\nmomentum = " + momentum + "\n";
}

inline const Profile& first_field(const RunFile& run) { return *run.matter.scalars.at(0).value.profile; }

inline testing::AssertionResult mentions(const std::string& text, const std::vector<std::string>& phrases) {
  for (const std::string& phrase : phrases) {
    if (text.find(phrase) == std::string::npos) {
      return testing::AssertionFailure() << "no '" << phrase << "' in:\n" << text;
    }
  }
  return testing::AssertionSuccess();
}

inline testing::AssertionResult refuses(const std::function<void()>& work,
                                        const std::vector<std::string>& phrases) {
  try {
    work();
  } catch (const BadInput& error) {
    return mentions(error.what(), phrases);
  }
  return testing::AssertionFailure() << "accepted";
}

inline testing::AssertionResult refused(const std::string& run_file,
                                        const std::vector<std::string>& phrases) {
  return refuses([&] { parse(run_file); }, phrases);
}

inline std::string warnings_of(const std::string& run_file) {
  std::string all;
  for (const std::string& warning : parse(run_file).warnings) all += warning + "\n";
  return all;
}

inline std::string import_warnings(const std::string& parameters) {
  std::string all;
  for (const std::string& warning : translate_parameters(parameters, "params.txt", ".").warnings)
    all += warning + "\n";
  return all;
}

// Its name has a space and an accent.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "cttk caf\xC3\xA9 XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
    path_ = name;
  }
  ~ScratchFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }
  RunFile read(const std::string& run_file) const { return read_run_file(write("run.toml", run_file)); }

 private:
  std::filesystem::path path_;
};

// The same number of points along each axis, at offset + n * step.
inline PointGrid even_grid(int count, double offset, double step) {
  PointGrid grid;
  for (auto& axis : grid.axes) {
    for (int n = 0; n < count; ++n) axis.push_back(offset + n * step);
  }
  return grid;
}

inline std::vector<double> values_on(const Profile& profile, const PointGrid& grid) {
  std::vector<double> values(grid.size());
  profile.fill(grid, values.data());
  return values;
}

inline double largest_error(const Profile& profile, const PointGrid& grid,
                            const std::function<double(double, double, double)>& exact) {
  const std::vector<double> values = values_on(profile, grid);
  auto value = values.begin();
  double error = 0;
  for (const double z : grid.axes[2]) {
    for (const double y : grid.axes[1]) {
      for (const double x : grid.axes[0]) {
        const double here = std::abs(*value++ - exact(x, y, z));
        error = std::isnan(here) ? HUGE_VAL : std::max(error, here);
      }
    }
  }
  return error;
}

}  // namespace cttk::test
