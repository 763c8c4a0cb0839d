#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <string>

namespace cttk {

// What this rank has sent, for the benchmarks' model of scaling.
struct Traffic {
  long messages = 0;
  long bytes = 0;
  long reductions = 0;
};

// Owns a duplicate of an MPI communicator, so that our messages never meet a host's. Copies share it.
class Communicator {
 public:
  explicit Communicator(MPI_Comm parent);

  MPI_Comm get() const;
  int rank() const;
  int size() const;
  Traffic& traffic() const;

  void sum(double* values, int count) const { reduce(values, count, MPI_SUM); }
  void max(double* values, int count) const { reduce(values, count, MPI_MAX); }
  double sum(double value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }

  // The sum over the ranks that share this one's memory, and that name the same `part` of the node.
  double sum_on_node(double value, const std::string& part = "") const;

  bool on_one_node() const;

  void broadcast(std::string& text, int root) const;

  // If `work` throws on any rank, every rank throws the first one's error. No rank may wait inside `work` for
  // one that has thrown.
  void agree(const std::function<void()>& work) const;

 private:
  void reduce(double* values, int count, MPI_Op operation) const;

  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace cttk
