// Rank 0 claims the disk space and lays the whole file out; then every rank fills in its own blocks.
// So a full disk is found at the start, by one rank, and never inside a collective HDF5 call.
#include "drivers/output/store/solution_writer.hpp"

#include <fcntl.h>

#include <algorithm>
#include <optional>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/hdf5/posix_file.hpp"
#include "drivers/output/store/parallel_hdf5.hpp"
#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

std::uint64_t file_bytes(const SolutionHeader& header) {
  std::uint64_t bytes = header_bytes(header);
  for (int level = 0; level < header.level_count(); ++level) {
    const std::uint64_t values = header.levels[level].blocks.size() * volume(header.padded_block_size(level));
    bytes += header.fields.size() * (values * sizeof(double) + 3 * hdf5::array_alignment);
  }
  return bytes;
}

// Returns where each array starts, by level and then by field.
std::vector<std::uint64_t> lay_out(const std::filesystem::path& path, const SolutionHeader& header) {
  hdf5::Handle file = hdf5::create_file(path, file_bytes(header));
  write_header(file, header);
  std::vector<std::uint64_t> offsets;
  for (int level = 0; level < header.level_count(); ++level) {
    for (const StoredField& field : header.fields) {
      const auto array =
          hdf5::Dataset::create<double>(file, dataset_path(level, field.name), dataset_shape(header, level));
      offsets.push_back(array.offset_of_doubles().value());
    }
  }
  file.close();
  return offsets;
}

}  // namespace

struct SolutionWriter::State {
  State(Communicator ranks, SolutionHeader described)
      : comm(std::move(ranks)), header(std::move(described)) {}

  std::size_t array_of(const BlockRun& run) const {
    const auto named = std::find_if(header.fields.begin(), header.fields.end(),
                                    [&](const StoredField& stored) { return stored.name == run.field; });
    if (named == header.fields.end()) throw std::logic_error("the header has no field " + run.field);
    if (run.first + run.count > header.levels.at(run.level).blocks.size() && run.count > 0) {
      throw std::logic_error("the header has fewer blocks than are written");
    }
    return run.level * header.fields.size() + (named - header.fields.begin());
  }

  void write_directly(const BlockRun& run) {
    const std::uint64_t start = offsets[array_of(run)];
    const std::size_t block_bytes = volume(header.padded_block_size(run.level)) * sizeof(double);
    file->write(start + run.first * block_bytes, run.values, block_bytes, run.stride * sizeof(double),
                run.count);
  }

  void close_parallel_file() {
    if (parallel_file) std::exchange(parallel_file, nullptr)->close();
  }

  void require_complete() const {
    for (std::size_t array = 0; array < blocks_written.size(); ++array) {
      const int level = static_cast<int>(array / header.fields.size());
      if (blocks_written[array] >= header.levels[level].blocks.size()) continue;
      const std::string& field = header.fields[array % header.fields.size()].name;
      throw std::logic_error("blocks of " + dataset_path(level, field) + " were never written");
    }
  }

  Communicator comm;
  SolutionHeader header;
  std::optional<PendingFile> pending;  // on rank 0
  std::vector<std::uint64_t> offsets;
  std::vector<std::uint64_t> blocks_written;
  std::string temporary;
  bool parallel = false;
  std::unique_ptr<PosixFile> file;  // one of these two is open, until close()
  std::unique_ptr<ParallelFile> parallel_file;
};

SolutionWriter::SolutionWriter(const Communicator& comm, const std::filesystem::path& path,
                               const SolutionHeader& header, const IoHints& hints)
    : state_(std::make_unique<State>(comm, header)) {
  State& state = *state_;
  state.offsets.resize(header.levels.size() * header.fields.size());
  state.blocks_written.resize(state.offsets.size());
  state.parallel = !comm.on_one_node() || !hints.empty();
  const IoHints all_hints = with_default_hints(hints, file_bytes(header), comm.size());

  comm.agree([&] {
    if (comm.rank() != 0) return;
    if (const std::string fault = find_inconsistency(header); !fault.empty()) {
      throw std::logic_error("cannot write a solution: " + fault);
    }
    state.temporary = std::filesystem::absolute(state.pending.emplace(path).path()).string();
    if (state.parallel) create_with_hints(state.temporary, all_hints);
    state.offsets = lay_out(state.pending->path(), header);
  });
  comm.broadcast(state.temporary, 0);
  MPI_Bcast(state.offsets.data(), static_cast<int>(state.offsets.size()), MPI_UINT64_T, 0, comm.get());

  // A collective open hangs if it fails on some ranks only, so each first tries alone.
  comm.agree([&] {
    if (!std::filesystem::exists(state.temporary))
      throw BadInput("rank " + std::to_string(comm.rank()) + " cannot see " + state.temporary +
                     ", which rank 0 has made: use a file system that all nodes share");
    auto file = std::make_unique<PosixFile>(state.temporary, O_RDWR);
    if (!state.parallel) state.file = std::move(file);
  });
  if (state.parallel)
    comm.agree(
        [&] { state.parallel_file = std::make_unique<ParallelFile>(comm, state.temporary, all_hints); });
}

SolutionWriter::~SolutionWriter() = default;

void SolutionWriter::write(const std::vector<BlockRun>& runs) {
  State& state = *state_;
  if (!state.file && !state.parallel_file)
    throw std::logic_error("a solution is written after it was closed");
  try {
    state.comm.agree([&] {
      for (const BlockRun& run : runs) {
        state.blocks_written[state.array_of(run)] += run.count;
        if (state.file) state.write_directly(run);
      }
    });
    if (state.parallel_file) state.comm.agree([&] { state.parallel_file->write(runs); });
  } catch (...) {
    abandon();
    throw;
  }
}

void SolutionWriter::leave_zero(const std::string& field) {
  State& state = *state_;
  for (int level = 0; level < state.header.level_count(); ++level)
    state.blocks_written[state.array_of({level, field})] += state.header.levels[level].blocks.size();
}

void SolutionWriter::abandon() {
  try {
    state_->close_parallel_file();
  } catch (const hdf5::Error&) {  // NOLINT(bugprone-empty-catch): the first failure is the one to report
  }
}

void SolutionWriter::close() {
  State& state = *state_;
  state.comm.agree([&] {
    state.close_parallel_file();
    if (state.file) std::exchange(state.file, nullptr)->close();
  });
}

void SolutionWriter::commit(Sync sync) {
  close();
  State& state = *state_;
  MPI_Allreduce(MPI_IN_PLACE, state.blocks_written.data(), static_cast<int>(state.blocks_written.size()),
                MPI_UINT64_T, MPI_SUM, state.comm.get());
  const bool syncs = state.comm.max(state.pending && state.pending->will_sync(sync) ? 1 : 0) > 0;
  state.comm.agree([&] {
    state.require_complete();
    // Rank 0 can sync only its own node's cache.
    if (syncs && state.parallel) PosixFile(state.temporary, O_WRONLY).sync();
  });
  state.comm.agree([&] {
    if (state.pending) state.pending->commit(sync);
  });
}

void try_writing_solution(const Communicator& comm, const std::filesystem::path& path, const IoHints& hints) {
  SolutionHeader header;
  header.domain = {{0, 0, 0}, {1, 1, 1}, {1, 1, 1}};
  header.levels = {{header.domain.cells, {Int3{0, 0, 0}}}};
  header.fields = {{"u"}};
  const std::vector<double> block(volume(header.padded_block_size(0)));
  const std::size_t count = comm.rank() == comm.size() - 1 ? 1 : 0;
  SolutionWriter writer(comm, path, header, hints);
  writer.write({{0, "u", 0, count, block.size(), block.data()}});
  writer.close();
}

}  // namespace cttk
