#include "core/halo/copy_plan.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/parallel/runtime.hpp"

namespace cttk {
namespace {

using BoxesByRank = std::map<int, std::vector<BoxCopy>>;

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

CopyPlan CopyPlan::halo(const Level& level, int ghosts, Neighbours neighbours) {
  return {level, level, ghosts, [&](int, const IndexBox& overlap) {
            const int outside = axes_outside(overlap, level.layout().block_size());
            return outside == 1 || (outside > 1 && neighbours == Neighbours::all) ? overlap : IndexBox{};
          }};
}

CopyPlan CopyPlan::between(const Level& from, const Level& to, int ghosts,
                           const std::function<IndexBox(int)>& wanted) {
  std::map<int, IndexBox> known;
  return {from, to, ghosts, [&](int block, const IndexBox& overlap) {
            if (!wanted) return overlap;
            if (known.count(block) == 0) known[block] = wanted(block);
            return intersection(overlap, known[block]);
          }};
}

CopyPlan::CopyPlan(const Level& from, const Level& to, int ghosts, const Accept& accept)
    : comm_(from.comm()), staging_(!mpi_reads_device_memory()) {
  const Layout& source = from.layout();
  const Layout& target = to.layout();
  const int me = comm_->rank();

  // `shift` carries the source block to where the target block sees it.
  const auto add = [&](std::vector<BoxCopy>& boxes, int from_block, int to_block, const Int3& shift) {
    const IndexBox seen = source.box(from_block).shifted(shift - target.box(to_block).lower);
    const IndexBox box =
        accept(to_block, intersection(seen, IndexBox{{}, target.block_size()}.grown(ghosts)));
    if (box.empty()) return;
    boxes.push_back({from_block - source.first_block(source.owner(from_block)),
                     to_block - target.first_block(target.owner(to_block)), box.lower - seen.lower, box.lower,
                     box.size, 0});
  };

  BoxesByRank receives;
  for (int block = 0; block < to.blocks(); ++block)
    source.for_each_overlap(to.box(block).grown(ghosts), [&](int from_block, const Int3& shift) {
      add(receives[source.owner(from_block)], from_block, to.first_block() + block, shift);
    });
  local_ = DeviceList<BoxCopy>("local_copies", receives[me]);
  receives.erase(me);

  BoxesByRank sends;
  for (int block = 0; block < from.blocks(); ++block)
    target.for_each_overlap(from.box(block).grown(ghosts), [&](int to_block, const Int3& shift) {
      const int owner = target.owner(to_block);
      if (owner != me) add(sends[owner], from.first_block() + block, to_block, -1 * shift);
    });

  const auto address = [](BoxesByRank& by_rank, Mail& mail) {
    std::vector<BoxCopy> all;
    for (auto& [rank, boxes] : by_rank) {
      std::sort(boxes.begin(), boxes.end(), comes_before);
      const long start = mail.cells;
      for (BoxCopy& box : boxes) {
        box.offset = mail.cells;
        mail.cells += volume(box.size);
        all.push_back(box);
      }
      if (mail.cells > start) mail.messages.push_back({rank, start, mail.cells - start});
    }
    mail.boxes = DeviceList<BoxCopy>("message_boxes", all);
  };
  address(sends, outgoing_);
  address(receives, incoming_);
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
  const bool communicates = outgoing_.cells + incoming_.cells > 0;
  if (communicates) {
    char* outgoing = reserve(outgoing_, bytes_per_cell);
    char* incoming = reserve(incoming_, bytes_per_cell);
    pack_boxes(outgoing_.boxes.boxes(), components, from.cells(),
               reinterpret_cast<T*>(outgoing_.buffer.data()));
    Kokkos::fence();  // MPI knows nothing of the stream: this pack and the last unpack must be over
    if (staging_) copy_to_host(outgoing, outgoing_.buffer.data(), outgoing_.staged.size());
    requests_.clear();
    post(incoming_, incoming, bytes_per_cell, false);
    post(outgoing_, outgoing, bytes_per_cell, true);
  }
  copy_boxes(local_.boxes(), components, from.cells(), to.cells());
  if (!communicates) return;
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  if (staging_) copy_to_device(incoming_.buffer.data(), incoming_.staged.data(), incoming_.staged.size());
  unpack_boxes(incoming_.boxes.boxes(), components, reinterpret_cast<const T*>(incoming_.buffer.data()),
               to.cells());
}

template void CopyPlan::run(const Field<float>&, const Field<float>&);
template void CopyPlan::run(const Field<double>&, const Field<double>&);

}  // namespace cttk
