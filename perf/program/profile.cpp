#include "perf/program/profile.hpp"

#include <string_view>
#include <utility>

namespace cttk::perf {
namespace {

namespace tools = Kokkos::Tools::Experimental;

Profile* active_profile = nullptr;  // Kokkos' callbacks carry no state

}  // namespace

Profile::Profile(const Communicator& comm)
    : comm_(comm),
      earlier_tool_(tools::get_callbacks()),
      settled_at_(MPI_Wtime()),
      settled_traffic_(comm.traffic()) {
  active_profile = this;
  tools::set_push_region_callback(on_push);
  tools::set_pop_region_callback(on_pop);
  tools::set_begin_parallel_for_callback(on_launch);
  tools::set_begin_parallel_reduce_callback(on_reduce);
  tools::set_begin_parallel_scan_callback(on_launch);
  tools::set_end_parallel_for_callback(nullptr);
  tools::set_end_parallel_reduce_callback(nullptr);
  tools::set_end_parallel_scan_callback(nullptr);
}

Profile::~Profile() {
  tools::set_callbacks(earlier_tool_);
  active_profile = nullptr;
}

std::map<std::string, Tally> Profile::regions() {
  settle();
  return tallies_;
}

void Profile::settle() {
  Kokkos::fence();
  const double now = MPI_Wtime();
  const Traffic& traffic = comm_.traffic();
  Tally& tally = tallies_[open_.back()];
  tally.seconds += now - settled_at_;
  tally.traffic.messages += traffic.messages - settled_traffic_.messages;
  tally.traffic.bytes += traffic.bytes - settled_traffic_.bytes;
  tally.traffic.reductions += traffic.reductions - settled_traffic_.reductions;
  settled_at_ = now;
  settled_traffic_ = traffic;
}

// KokkosKernels pushes regions too; its work belongs to the caller's.
void Profile::on_push(const char* name) {
  std::vector<std::string>& open = active_profile->open_;
  const bool ours = std::string_view(name).substr(0, 6) == "cttk::";
  active_profile->settle();
  open.push_back(ours ? std::string(name) : open.back());
}

void Profile::on_pop() {
  active_profile->settle();
  active_profile->open_.pop_back();
}

void Profile::on_launch(const char* label, std::uint32_t, std::uint64_t*) {
  Tally& tally = active_profile->tallies_[active_profile->open_.back()];
  const std::string_view name = label;
  active_profile->in_exchange_ = false;
  ++tally.launches;
  ++tally.launches_by_label[label];
  if (std::exchange(active_profile->must_unpack_, false)) ++tally.message_launches;
  if (name.find("smooth") != std::string_view::npos) ++tally.sweep_launches;
}

void Profile::on_reduce(const char* label, std::uint32_t device, std::uint64_t* id) {
  on_launch(label, device, id);
  ++active_profile->tallies_[active_profile->open_.back()].device_reductions;
}

void Profile::on_message(bool incoming) {
  if (active_profile == nullptr) return;
  if (incoming) active_profile->must_unpack_ = true;
  if (active_profile->in_exchange_) return;
  active_profile->in_exchange_ = true;
  ++active_profile->tallies_[active_profile->open_.back()].exchanges;
}

void Profile::on_wait() {
  if (active_profile != nullptr) active_profile->in_exchange_ = false;
}

std::vector<Tally> multigrid_levels(const std::map<std::string, Tally>& regions) {
  std::vector<Tally> levels;
  while (true) {
    const auto found = regions.find("cttk::multigrid_level_" + std::to_string(levels.size()));
    if (found == regions.end()) return levels;
    levels.push_back(found->second);
  }
}

}  // namespace cttk::perf

// MPI's profiling interface: these stand in for the library's own.
extern "C" {

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* request) {
  cttk::perf::Profile::on_message(false);
  return PMPI_Isend(data, count, type, to, tag, comm, request);
}

int MPI_Irecv(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request* request) {
  cttk::perf::Profile::on_message(true);
  return PMPI_Irecv(data, count, type, from, tag, comm, request);
}

int MPI_Waitall(int count, MPI_Request requests[], MPI_Status* statuses) {
  cttk::perf::Profile::on_wait();
  return PMPI_Waitall(count, requests, statuses);
}
}
