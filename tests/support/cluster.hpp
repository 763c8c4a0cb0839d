// A cluster on one machine. A program that links cluster.cpp has some calls of MPI and POSIX replaced.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace cttk::test {

// While it lives, every rank is alone on its node.
class NodeForEachRank {
 public:
  NodeForEachRank();
  ~NodeForEachRank();
  NodeForEachRank(const NodeForEachRank&) = delete;
  NodeForEachRank& operator=(const NodeForEachRank&) = delete;
};

// While it lives, this rank can open no file for writing.
class ReadOnlyMounts {
 public:
  ReadOnlyMounts();
  ~ReadOnlyMounts();
  ReadOnlyMounts(const ReadOnlyMounts&) = delete;
  ReadOnlyMounts& operator=(const ReadOnlyMounts&) = delete;
};

// The files and folders that this rank syncs during `action`, by their names at the time.
std::vector<std::filesystem::path> synced_by(const std::function<void()>& action);

struct FileCalls {
  int mpi_opens = 0;  // of files that exist
  int mpi_reads = 0;
  int independent_writes = 0;
  int collective_writes = 0;
  int posix_writes = 0;         // by pwritev, which MPI-IO may call too
  std::string striping_factor;  // the hint with which a file was created
};

// Those that this rank makes during `action`.
FileCalls file_calls_of(const std::function<void()>& action);

}  // namespace cttk::test
