// Each target defines fuzz(). BadInput is a parser's proper answer to nonsense; any other exception is a
// fault.
#pragma once

#include <stdexcept>
#include <string>

namespace cttk {

void fuzz(const std::string& bytes);

inline void expect(bool fact, const char* what) {
  if (!fact) throw std::logic_error(what);
}

}  // namespace cttk
