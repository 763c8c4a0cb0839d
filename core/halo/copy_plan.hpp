#pragma once

#include <functional>
#include <map>
#include <optional>

#include "core/field/field.hpp"
#include "kernels/halo/box_copy.hpp"

namespace cttk {

enum class Neighbours { faces, all };

// Where the cells of one index space lie in another: cell i at shift + i, or along a mirrored axis at
// shift - 1 - i.
struct Placement {
  Int3 shift{};
  Int3 mirrored{};

  IndexBox forwards(const IndexBox& box) const;
  IndexBox backwards(const IndexBox& box) const;
};

// Copies cells between the blocks of two layouts, through periodic faces too; or of each pair of levels of
// two batches. It is worked out once; a run is one launch to copy and pack, one message for each rank, and
// one launch to unpack.
class CopyPlan {
 public:
  // Given a level's number in the batch and a block's in the layout, the box to fill, in the block's indices.
  using Wanted = std::function<IndexBox(int level, int block)>;

  CopyPlan() = default;

  // Fills ghosts from the neighbouring blocks of the same level.
  static CopyPlan halo(const Batch& batch, int ghosts, Neighbours neighbours);

  // Fills the blocks of `to`, ghosts included, wherever `from` has cells. `wanted` may narrow this.
  static CopyPlan between(const Batch& from, const Batch& to, int ghosts, const Wanted& wanted = {});

  // The same without ghosts, for blocks that are to be put in another place, and not through periodic faces.
  // Along a mirrored axis their cells must have been reversed already.
  static CopyPlan placing(const Level& from, const Placement& placement, const Level& to);

  // Of a batch, the fields are those of its first level. Collective over the ranks that take part. For float
  // and double.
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
    DeviceList<BoxCopy> boxes;  // with the outgoing ones, those that stay on this rank
    std::vector<Message> messages;
    long cells = 0;
    DeviceArray<char> buffer;
    std::vector<char> staged;  // the buffer's copy on the host, if MPI cannot read device memory
  };

  using BoxesByRank = std::map<int, std::vector<BoxCopy>>;
  struct Route;
  CopyPlan(const Batch& from, const Batch& to, const Route& route);

  static void address(BoxesByRank& by_rank, const std::vector<BoxCopy>& local, Mail& mail);

  char* reserve(Mail& mail, std::size_t bytes_per_cell) const;
  void post(const Mail& mail, char* data, std::size_t bytes_per_cell, bool sending);

  std::optional<Communicator> comm_;
  bool staging_ = false;
  Mail outgoing_;
  Mail incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace cttk
