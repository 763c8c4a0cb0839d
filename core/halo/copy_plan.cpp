#include "core/halo/copy_plan.hpp"

#include <algorithm>
#include <tuple>

#include "core/parallel/runtime.hpp"

namespace cttk {
namespace {

// Sender and receiver each find a message's boxes for themselves; this order makes the two lists agree.
bool comes_before(const BoxCopy& a, const BoxCopy& b) {
  return std::tie(a.to_block, a.to[2], a.to[1], a.to[0]) < std::tie(b.to_block, b.to[2], b.to[1], b.to[0]);
}

int axes_outside(const IndexBox& box, const Int3& block_size) {
  int count = 0;
  for (int axis = 0; axis < 3; ++axis)
    count += box.lower[axis] < 0 || box.lower[axis] >= block_size[axis] ? 1 : 0;
  return count;
}

}  // namespace

IndexBox Placement::forwards(const IndexBox& box) const {
  IndexBox moved = box.shifted(shift);
  for (int axis = 0; axis < 3; ++axis)
    if (mirrored[axis] != 0) moved.lower[axis] = shift[axis] - box.lower[axis] - box.size[axis];
  return moved;
}

IndexBox Placement::backwards(const IndexBox& box) const {
  return Placement{(2 * mirrored - Int3{1, 1, 1}) * shift, mirrored}.forwards(box);
}

struct CopyPlan::Route {
  int ghosts;
  std::function<IndexBox(int level, int to_block, const IndexBox& overlap)> accept;
  std::optional<Placement> placement;
};

CopyPlan CopyPlan::halo(const Batch& batch, int ghosts, Neighbours neighbours) {
  const auto accept = [&](int, int, const IndexBox& overlap) {
    const int outside = axes_outside(overlap, batch.extent().size);
    return outside == 1 || (outside > 1 && neighbours == Neighbours::all) ? overlap : IndexBox{};
  };
  return {batch, batch, {ghosts, accept, {}}};
}

CopyPlan CopyPlan::between(const Batch& from, const Batch& to, int ghosts, const Wanted& wanted) {
  std::map<std::pair<int, int>, IndexBox> known;
  const auto accept = [&](int level, int block, const IndexBox& overlap) {
    if (!wanted) return overlap;
    const auto [entry, is_new] = known.try_emplace({level, block});
    if (is_new) entry->second = wanted(level, block);
    return intersection(overlap, entry->second);
  };
  return {from, to, {ghosts, accept, {}}};
}

CopyPlan CopyPlan::placing(const Level& from, const Placement& placement, const Level& to) {
  return {from, to, {0, [](int, int, const IndexBox& overlap) { return overlap; }, placement}};
}

CopyPlan::CopyPlan(const Batch& from, const Batch& to, const Route& route)
    : comm_(from[0].comm()), staging_(!mpi_reads_device_memory()) {
  const int me = comm_->rank();
  const Placement placement = route.placement.value_or(Placement{});
  BoxesByRank sends, receives;
  std::vector<BoxCopy> local;
  for (int n = 0; n < from.size(); ++n) {
    const Layout& source = from[n].layout();
    const Layout& target = to[n].layout();
    BoxesByRank sent, received;
    // `shift` carries the source block to where the target block sees it.
    const auto add = [&](std::vector<BoxCopy>& boxes, int from_block, int to_block, const Int3& shift) {
      if (route.placement && shift != Int3{}) return;
      const IndexBox seen =
          placement.forwards(source.box(from_block)).shifted(shift - target.box(to_block).lower);
      const IndexBox box = route.accept(
          n, to_block, intersection(seen, IndexBox{{}, target.block_size()}.grown(route.ghosts)));
      if (!box.empty())
        boxes.push_back({from_block, to_block, box.lower - seen.lower, box.lower, box.size, 0});
    };
    for (int block = 0; block < to[n].blocks(); ++block)
      source.for_each_overlap(placement.backwards(to[n].box(block).grown(route.ghosts)),
                              [&](int other, const Int3& shift) {
                                add(received[source.owner(other)], other, to[n].first_block() + block, shift);
                              });
    for (int block = 0; block < from[n].blocks() && comm_->size() > 1; ++block)
      target.for_each_overlap(placement.forwards(from[n].box(block)).grown(route.ghosts),
                              [&](int other, const Int3& shift) {
                                const int owner = target.owner(other);
                                if (owner != me)
                                  add(sent[owner], from[n].first_block() + block, other, -1 * shift);
                              });

    // From the layouts' numbers of the blocks to those in this rank's arrays.
    const auto append = [&](std::vector<BoxCopy>& boxes, bool from_here, bool to_here,
                            std::vector<BoxCopy>& all) {
      if (from_here != to_here) std::sort(boxes.begin(), boxes.end(), comes_before);
      for (BoxCopy box : boxes) {
        box.from_block =
            from_here ? box.from_block - from[n].first_block() + from.blocks_before(n) : in_buffer;
        box.to_block = to_here ? box.to_block - to[n].first_block() + to.blocks_before(n) : in_buffer;
        all.push_back(box);
      }
    };
    for (auto& [rank, boxes] : sent) append(boxes, true, false, sends[rank]);
    for (auto& [rank, boxes] : received) append(boxes, rank == me, true, rank == me ? local : receives[rank]);
  }
  address(sends, local, outgoing_);
  address(receives, {}, incoming_);
}

void CopyPlan::address(BoxesByRank& by_rank, const std::vector<BoxCopy>& local, Mail& mail) {
  std::vector<BoxCopy> all = local;
  for (auto& [rank, boxes] : by_rank) {
    const long start = mail.cells;
    for (BoxCopy& box : boxes) {
      box.offset = mail.cells;
      mail.cells += volume(box.size);
      all.push_back(box);
    }
    if (mail.cells > start) mail.messages.push_back({rank, start, mail.cells - start});
  }
  if (!all.empty()) mail.boxes = DeviceList<BoxCopy>("copied_boxes", all);
}

// Returns the memory that MPI works on. Buffers only grow, so an iteration allocates nothing.
char* CopyPlan::reserve(Mail& mail, std::size_t bytes_per_cell) const {
  const std::size_t bytes = mail.cells * bytes_per_cell;
  if (mail.buffer.size() < bytes) mail.buffer = uninitialised_array<char>("messages", bytes);
  if (staging_) mail.staged.resize(bytes);
  return staging_ ? mail.staged.data() : mail.buffer.data();
}

// Messages between two ranks arrive in order, so one tag serves, also for one cut up to fit MPI's int counts.
void CopyPlan::post(const Mail& mail, char* data, std::size_t bytes_per_cell, bool sending) {
  constexpr std::size_t longest = std::size_t{1} << 30;
  for (const Message& message : mail.messages) {
    const std::size_t end = (message.offset + message.cells) * bytes_per_cell;
    for (std::size_t start = message.offset * bytes_per_cell; start < end; start += longest) {
      const int bytes = static_cast<int>(std::min(longest, end - start));
      MPI_Request* request = &requests_.emplace_back();
      if (sending) {
        MPI_Isend(data + start, bytes, MPI_BYTE, message.rank, 0, comm_->get(), request);
        ++comm_->traffic().messages;
        comm_->traffic().bytes += bytes;
      } else {
        MPI_Irecv(data + start, bytes, MPI_BYTE, message.rank, 0, comm_->get(), request);
      }
    }
  }
}

template <class T>
void CopyPlan::run(const Field<T>& from, const Field<T>& to) {
  const int components = to.components();
  const std::size_t bytes_per_cell = components * sizeof(T);
  char* outgoing = reserve(outgoing_, bytes_per_cell);
  char* incoming = reserve(incoming_, bytes_per_cell);
  const auto copy = [&](const Mail& mail) {
    copy_boxes(mail.boxes.boxes(), components, from.cells(), to.cells(),
               reinterpret_cast<T*>(mail.buffer.data()));
  };
  copy(outgoing_);
  if (outgoing_.cells + incoming_.cells == 0) return;
  Kokkos::fence();  // MPI knows nothing of the stream: this pack and the last unpack must be over
  if (staging_) copy_to_host(outgoing, outgoing_.buffer.data(), outgoing_.staged.size());
  requests_.clear();
  post(incoming_, incoming, bytes_per_cell, false);
  post(outgoing_, outgoing, bytes_per_cell, true);
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  if (staging_) copy_to_device(incoming_.buffer.data(), incoming_.staged.data(), incoming_.staged.size());
  copy(incoming_);
}

template void CopyPlan::run(const Field<float>&, const Field<float>&);
template void CopyPlan::run(const Field<double>&, const Field<double>&);

}  // namespace cttk
