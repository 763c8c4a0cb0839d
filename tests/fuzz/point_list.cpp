#include "drivers/input/point_list.hpp"

#include <cmath>

#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  for (const Real3& x : parse_point_list(decode_text(bytes, "points"), "points")) {
    expect(std::isfinite(x[0]) && std::isfinite(x[1]) && std::isfinite(x[2]), "points are finite");
  }
}
