#pragma once

#include <string>
#include <vector>

#include "drivers/input/starters/starters.hpp"
#include "drivers/output/export/grchombo_options.hpp"
#include "drivers/output/export/uniform.hpp"

namespace cttk {

struct Arguments {
  std::string command;  // "help" if there is only `help` to print
  std::string help;
  std::vector<std::string> warnings;  // of options that have no effect

  std::string input;
  std::string output;
  std::string points;
  std::string guess;
  std::string format;
  std::string family_folder;
  std::vector<std::string> overrides;
  std::vector<std::string> plot_arguments;
  bool dry_run = false;
  bool resume = false;
  bool quiet = false;
  bool json = false;
  bool surfaces = false;
  BinaryOptions binary;
  GrchomboOptions grchombo;
  UniformOptions uniform;
};

// Throws BadInput for a command line that makes no sense.
Arguments parse_arguments(int argc, const char* const* argv);

}  // namespace cttk
