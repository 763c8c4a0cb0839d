// Rank 0 lays the file out. Then each rank writes one stretch of the values, a few planes of a box at a time.
#include "drivers/output/export/grchombo.hpp"

#include <fcntl.h>

#include <algorithm>

#include "drivers/hdf5/posix_file.hpp"
#include "drivers/output/export/export_file.hpp"
#include "drivers/output/export/grchombo_columns.hpp"
#include "drivers/output/export/grchombo_layout.hpp"

namespace cttk {
namespace {

class Checkpoint {
 public:
  Checkpoint(const std::filesystem::path& solution, const GrchomboOptions& options)
      : sampler_(solution, Curvature::Abar), layout_(sampler_.file().header(), options) {
    for (int level = 0; level < layout_.level_count(); ++level)
      value_count_ += static_cast<double>(layout_.offsets(level).back());
  }

  std::uint64_t bytes(const std::filesystem::path& output) const {
    double numbers = value_count_;
    for (const auto& boxes : layout_.mesh.levels) numbers += 5 * static_cast<double>(boxes.size());
    return export_bytes(sampler_.file(), output, numbers,
                        layout_.variables.size() + 8 * layout_.mesh.levels.size());
  }

  const GrchomboLayout& layout() const { return layout_; }

  void write_share(PosixFile& file, const std::vector<std::uint64_t>& level_starts, int rank,
                   int ranks) const {
    double values_before = 0;
    for (int level = 0; level < layout_.level_count(); ++level) {
      const std::vector<long long> offsets = layout_.offsets(level);
      for (std::size_t b = 0; b + 1 < offsets.size(); ++b) {
        const CellBox box = layout_.mesh.levels[level][b].grown(layout_.ghosts);
        const Int3 size = box.size();
        const long plane = long{size[0]} * size[1];
        const int planes = static_cast<int>(std::max(2L, 16384 / plane));
        for (int k = 0; k < size[2]; k += planes) {
          CellBox part = box;
          part.first[2] += k;
          part.last[2] = std::min(box.last[2], part.first[2] + planes - 1);
          if (static_cast<int>(ranks * values_before / value_count_) == rank) {
            write_part(file, level_starts[level] + (offsets[b] + k * plane) * sizeof(double),
                       volume(size) * sizeof(double), level, part);
          }
          values_before += static_cast<double>(volume(part.size()) * layout_.variables.size());
        }
      }
    }
  }

 private:
  void write_part(PosixFile& file, std::uint64_t start, std::uint64_t component_bytes, int level,
                  const CellBox& part) const {
    // Gamma^i takes the stencils that GRChombo uses with this many ghosts.
    const auto columns = grchombo_columns(sampler_, level, part, layout_.ghosts > 3 ? 3 : 2);
    std::vector<const double*> inputs(columns.size());
    for (std::size_t c = 0; c < columns.size(); ++c) inputs[c] = columns[c].data();
    const std::vector<Real3> points = cell_centres(layout_.domain.refined(level), part);
    std::vector<double> values(points.size());
    for (const GrchomboVariable& variable : layout_.variables) {
      variable.formula.evaluate(inputs, values.size(), values.data());
      require_finite(variable.name, points, values.data());
      file.write(start, values.data(), values.size() * sizeof(double));
      start += component_bytes;
    }
    sampler_.file().release_pages();
  }

  Sampler sampler_;
  GrchomboLayout layout_;
  double value_count_ = 0;
};

PosixFile open_shared(const std::string& path, int rank) {
  try {
    return {path, O_WRONLY};
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::no_such_file_or_directory) throw;
    throw BadInput(fmt::format(
        "rank {} cannot see {}, which rank 0 has made: use a file system that all nodes share", rank, path));
  }
}

}  // namespace

void export_grchombo(const std::filesystem::path& solution, const std::filesystem::path& output,
                     const GrchomboOptions& options, const Communicator* comm) {
  const int rank = comm != nullptr ? comm->rank() : 0;
  const int ranks = comm != nullptr ? comm->size() : 1;
  const auto together = [&](const std::function<void()>& work) { ranks > 1 ? comm->agree(work) : work(); };

  std::unique_ptr<Checkpoint> checkpoint;
  std::unique_ptr<PendingFile> pending;  // on rank 0
  std::string temporary;
  std::vector<std::uint64_t> level_starts;
  together([&] {
    checkpoint = std::make_unique<Checkpoint>(solution, options);
    level_starts.resize(checkpoint->layout().level_count());
    if (rank != 0) return;
    const std::uint64_t bytes = checkpoint->bytes(output);
    pending = std::make_unique<PendingFile>(output);
    temporary = std::filesystem::absolute(pending->path()).string();
    level_starts = checkpoint->layout().write(temporary, bytes);
  });
  const bool several_nodes = ranks > 1 && !comm->on_one_node();
  if (ranks > 1) {
    comm->broadcast(temporary, 0);
    MPI_Bcast(level_starts.data(), static_cast<int>(level_starts.size()), MPI_UINT64_T, 0, comm->get());
  }

  together([&] {
    PosixFile file = open_shared(temporary, rank);
    checkpoint->write_share(file, level_starts, rank, ranks);
    if (several_nodes) file.sync();  // rank 0 can sync only its own node's cache
    file.close();
  });
  together([&] {
    if (pending) pending->commit();
  });
}

}  // namespace cttk
