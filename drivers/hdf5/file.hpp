// Files and groups.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "drivers/hdf5/handle.hpp"

namespace cttk::hdf5 {

// A created file may be padded by this many bytes for each array.
constexpr std::uint64_t array_alignment = 4096;

// Opens for reading. Throws BadInput, with the path, if it is missing, unreadable, truncated or not HDF5.
Handle open_file(const std::filesystem::path& path);

// Creates or replaces a file, and first claims `reserved_bytes` of disk; closing gives back what is left.
// HDF5 cannot recover from a full disk, and crashes at exit, so the claim should cover all that is written.
Handle create_file(const std::filesystem::path& path, std::uint64_t reserved_bytes = 1 << 20);

// Access properties without file locks, which many network file systems lack.
Handle file_access();

// The system's descriptor of a file that open_file() gave. The file keeps it.
int descriptor(hid_t file);

// Both take a path of any depth.
Handle create_group(hid_t parent, const std::string& name);
bool exists(hid_t parent, const std::string& name);

Handle open_group(hid_t parent, const std::string& name);

// The names in a group, in alphabetical order.
std::vector<std::string> members(hid_t group);

}  // namespace cttk::hdf5
