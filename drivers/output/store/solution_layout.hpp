// Where things are in a solution file: the one place that the writer and the reader share.
#pragma once

#include "drivers/hdf5/dataset.hpp"
#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// A user's name with its ASCII punctuation percent-encoded, since HDF5 and XDMF give some a meaning.
std::string dataset_name(const std::string& field);

// Such as "level_2/K".
std::string dataset_path(int level, const std::string& field);

// [block][z][y][x]
hdf5::Shape dataset_shape(const SolutionHeader& header, int level);

// Writes everything but the fields' values, in at most header_bytes().
void write_header(hid_t file, const SolutionHeader& header);
std::uint64_t header_bytes(const SolutionHeader& header);

// Throws BadInput for a foreign or newer file, and hdf5::Error for a damaged one.
SolutionHeader read_header(hid_t file);

}  // namespace cttk
