#pragma once

#include <string>
#include <vector>

namespace cttk {

// A run file that the program writes for its user.
struct Draft {
  std::string run_file;               // with comments
  std::vector<std::string> warnings;  // of what it cannot give as it was asked for
};

}  // namespace cttk
