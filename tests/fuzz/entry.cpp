#include <cstdint>

#include "core/parallel/errors.hpp"
#include "tests/fuzz/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    cttk::fuzz({data, data + size});
  } catch (const cttk::BadInput& error) {
    cttk::expect(*error.what() != '\0', "a refusal names its cause");
  }
  return 0;
}
