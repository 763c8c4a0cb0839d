#pragma once

#include <Kokkos_Core.hpp>
#include <map>
#include <string>
#include <vector>

#include "core/parallel/communicator.hpp"

namespace cttk::perf {

struct Tally {
  double seconds = 0;
  long launches = 0;
  long message_launches = 0;  // those that unpack; packing shares a launch with the local copies
  long sweep_launches = 0;
  long further_gpu_launches = 0;  // those that a GPU would add; the Profile leaves it at zero
  long device_reductions = 0;     // launches whose result the host waits for
  long exchanges = 0;             // rounds of messages, each of which must wait for the device
  std::map<std::string, long> launches_by_label;
  Traffic traffic;
};

// While it lives, it is the Kokkos tool, and books what this rank does to the innermost region.
// It fences at the ends of each region. There can be one at a time.
class Profile {
 public:
  explicit Profile(const Communicator& comm);
  Profile(const Profile&) = delete;
  Profile& operator=(const Profile&) = delete;
  ~Profile();

  // By the regions' names; "" is for what happened outside them.
  std::map<std::string, Tally> regions();

  // For the wrappers of MPI's calls. Messages with no launch or wait between them are one exchange.
  static void on_message(bool incoming);
  static void on_wait();

 private:
  static void on_push(const char* name);
  static void on_pop();
  static void on_launch(const char* label, std::uint32_t device, std::uint64_t* id);
  static void on_reduce(const char* label, std::uint32_t device, std::uint64_t* id);
  void settle();

  Communicator comm_;
  Kokkos::Tools::Experimental::EventSet earlier_tool_;
  std::vector<std::string> open_{""};
  std::map<std::string, Tally> tallies_;
  double settled_at_;
  Traffic settled_traffic_;
  bool in_exchange_ = false;
  bool must_unpack_ = false;
};

// The multigrid's levels, finest first.
std::vector<Tally> multigrid_levels(const std::map<std::string, Tally>& regions);

}  // namespace cttk::perf
