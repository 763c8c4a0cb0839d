#pragma once

#include "drivers/cli/arguments.hpp"

namespace cttk {

// Prints the table. With an output folder, writes it there too and draws it. Returns the exit status.
int list_families(const Arguments& arguments);

}  // namespace cttk
