// The group "stars" of a solution file. docs/file-formats.md gives the layout.
#pragma once

#include "drivers/free_data/stars/placed_star.hpp"
#include "drivers/hdf5/handle.hpp"

namespace cttk {

// A file without stars has no such group.
void write_stars(hid_t file, const Stars& stars);

// Throws hdf5::Error if the group is damaged.
Stars read_stars(hid_t file);

// At most, if each HDF5 object takes this many bytes besides its data.
std::uint64_t stars_bytes(const Stars& stars, std::uint64_t per_object);

}  // namespace cttk
