#pragma once

#include <functional>
#include <optional>

#include "core/field/field.hpp"
#include "kernels/halo/box_copy.hpp"

namespace cttk {

enum class Neighbours { faces, all };

// Copies cells between the blocks of two layouts of one index space, through periodic faces too. It is worked
// out once; a run is one launch for local copies, one to pack, one message for each rank, and one to unpack.
class CopyPlan {
 public:
  CopyPlan() = default;

  // Fills ghosts from the neighbouring blocks of the same level.
  static CopyPlan halo(const Level& level, int ghosts, Neighbours neighbours);

  // Fills the blocks of `to`, ghosts included, wherever `from` has cells. `wanted` may narrow this: given a
  // block's number in the layout, it returns the box to fill, in the block's own indices.
  static CopyPlan between(const Level& from, const Level& to, int ghosts,
                          const std::function<IndexBox(int)>& wanted = {});

  // Collective over the ranks that take part. For float and double.
  template <class T>
  void run(const Field<T>& from, const Field<T>& to);

 private:
  struct Message {
    int rank;
    long offset;  // in cells
    long cells;
  };

  // One direction of the exchange.
  struct Mail {
    DeviceList<BoxCopy> boxes;
    std::vector<Message> messages;
    long cells = 0;
    DeviceArray<char> buffer;
    std::vector<char> staged;  // the buffer's copy on the host, if MPI cannot read device memory
  };

  using Accept = std::function<IndexBox(int to_block, const IndexBox& overlap)>;
  CopyPlan(const Level& from, const Level& to, int ghosts, const Accept& accept);

  char* reserve(Mail& mail, std::size_t bytes_per_cell) const;
  void post(const Mail& mail, char* data, std::size_t bytes_per_cell, bool sending);

  std::optional<Communicator> comm_;
  bool staging_ = false;
  DeviceList<BoxCopy> local_;
  Mail outgoing_;
  Mail incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace cttk
