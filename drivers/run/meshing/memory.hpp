// How much memory a run needs, and whether it is there.
#pragma once

#include "core/mesh/layout.hpp"
#include "core/parallel/communicator.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// An estimate of the peak, for a level with blocks of this size.
double bytes_per_cell(const RunFile& run, const Int3& block_size);

// The buffers for messages to and from other ranks. On one rank, or on all if `rank` is negative.
double message_bytes(const RunFile& run, const std::vector<Layout>& levels, int rank);

// With those buffers. On one rank, or on all if `rank` is negative.
double bytes_needed(const RunFile& run, const std::vector<Layout>& levels, int rank);

// Throws BadInput, with the figures, if any node, process or device has too little. Collective.
void require_memory(const RunFile& run, const std::vector<Layout>& levels, const Communicator& comm);

std::string bytes_text(double bytes);

}  // namespace cttk
