// The input is a run file, then any number of overrides, each after an @.
#include "drivers/input/run_file.hpp"

#include <sstream>

#include "core/parallel/errors.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  // No path may lead out of the folder below, which does not exist.
  for (const char* escape : {"\"/", "'/", "=/", " /"}) {
    if (bytes.find(escape) != std::string::npos) return;
  }
  std::istringstream parts(bytes);
  std::string text;
  std::getline(parts, text, '@');
  std::vector<std::string> overrides;
  for (std::string part; std::getline(parts, part, '@');) overrides.push_back(part);

  const RunFile run = parse_run_file(text, "run.toml", "no-folder", overrides);
  try {
    expect(parse_run_file(run.text, "again.toml", "no-folder").text == run.text,
           "the text reads back unchanged");
  } catch (const BadInput& error) {
    throw std::logic_error(error.what());
  }
}
