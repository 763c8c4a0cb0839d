// A checkpoint that GRChombo restarts from. docs/export.md describes it.
#pragma once

#include <filesystem>

#include "core/parallel/communicator.hpp"
#include "drivers/output/export/grchombo_options.hpp"

namespace cttk {

// Streams box by box. With a communicator it is collective; without one it makes no MPI call.
// Throws BadInput for a bad solution or options.
void export_grchombo(const std::filesystem::path& solution, const std::filesystem::path& output,
                     const GrchomboOptions& options = {}, const Communicator* comm = nullptr);

// The lines of a GRChombo parameter file that go with that export.
std::string grchombo_parameters(const std::filesystem::path& solution, const std::filesystem::path& output,
                                const GrchomboOptions& options = {});

}  // namespace cttk
