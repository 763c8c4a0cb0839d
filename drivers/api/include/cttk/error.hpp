#pragma once

#include <stdexcept>
#include <string>

#include "cttk/cttk.h"

namespace cttk {
inline namespace v1 {

// What the C++ interface throws.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
 public:
  Error(int status, const std::string& message) : std::runtime_error(message), status_(status) {}

  // CTTK_BAD_INPUT, CTTK_NO_SOLUTION or CTTK_FAILED.
  int status() const { return status_; }

 private:
  int status_;
};

}  // namespace v1
}  // namespace cttk
