// What the operating system says of memory, in bytes.
#pragma once

namespace cttk {

// What this node can still give: the least that the kernel and this process's control groups allow.
double available_host_memory();

// Under `ulimit -v`; infinite without it.
double address_space_left();

// The greatest resident size of this process so far.
double peak_resident_bytes();

}  // namespace cttk
