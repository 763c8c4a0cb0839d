#pragma once

#include <fmt/format.h>

#include <functional>
#include <string>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

// Passes progress and warnings to whoever listens, and keeps the warnings for the summary.
class Report {
 public:
  using Listener = std::function<void(const std::string&)>;

  explicit Report(Listener listener = {}) : listener_(std::move(listener)) {}

  void progress(const std::string& line) const {
    if (listener_) listener_(line);
  }

  void warn(const std::string& warning) {
    warnings_.push_back(warning);
    progress("warning: " + warning);
  }

  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  Listener listener_;
  std::vector<std::string> warnings_;
};

inline std::string to_text(const Real3& x) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", x[0], x[1], x[2]);
}

}  // namespace cttk
