#include "drivers/input/import/cactus/two_punctures.hpp"

#include "core/parallel/errors.hpp"
#include "drivers/input/settings/setting.hpp"
#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const std::string run_file = cactus::translate(decode_text(bytes, "holes.par"), "holes.par").run_file;
  expect(run_file.find("[[puncture]]") != std::string::npos, "a file without holes was imported");
  try {
    input::parse_toml(run_file, "imported.toml");
  } catch (const BadInput& error) {
    throw std::logic_error(error.what());
  }
}
