#pragma once

#include "core/field/device_array.hpp"
#include "core/mesh/layout.hpp"
#include "core/parallel/communicator.hpp"

namespace cttk {

// A layout as one rank sees it.
class Level {
 public:
  Level(Layout layout, Communicator comm) : layout_(std::move(layout)), comm_(std::move(comm)) {
    std::vector<BlockPlace> places(blocks());
    for (int block = 0; block < blocks(); ++block) places[block] = {box(block).lower, 1};
    places_ = DeviceList<BlockPlace>("block_places", places);
  }

  const Layout& layout() const { return layout_; }
  const Communicator& comm() const { return comm_; }
  const Domain& domain() const { return layout_.domain(); }
  Real3 spacing() const { return domain().spacing(); }
  double cell_volume() const { return spacing()[0] * spacing()[1] * spacing()[2]; }

  // This rank's blocks are numbered from 0; in the layout they start at first_block().
  int blocks() const { return layout_.blocks_of(comm_.rank()); }
  int first_block() const { return layout_.first_block(comm_.rank()); }
  IndexBox box(int block) const { return layout_.box(first_block() + block); }

  Extent extent(int components = 1) const { return {blocks(), components, {}, layout_.block_size()}; }
  Geometry geometry() const { return {places_.data(), domain().lower, spacing()}; }

  // The centre of a cell, on the host.
  Real3 position(int block, const Int3& index) const {
    const BlockPlace place{box(block).lower, 1};
    return Geometry{&place, domain().lower, spacing()}.position({0, 0, index[2], index[1], index[0]});
  }

 private:
  Layout layout_;
  Communicator comm_;
  DeviceList<BlockPlace> places_;
};

}  // namespace cttk
