#include "core/parallel/communicator.hpp"

#include <climits>

#include "core/parallel/failure.hpp"

namespace cttk {

struct Communicator::State {
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0;
  int size = 1;
  Traffic traffic;

  explicit State(MPI_Comm parent) {
    if (MPI_Comm_dup(parent, &comm) != MPI_SUCCESS)
      throw std::runtime_error("cannot duplicate the MPI communicator");
    // A host may have chosen to get errors back, but our calls do not look at their status.
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { MPI_Comm_free(&comm); }
};

Communicator::Communicator(MPI_Comm parent) : state_(std::make_shared<State>(parent)) {}

MPI_Comm Communicator::get() const { return state_->comm; }
int Communicator::rank() const { return state_->rank; }
int Communicator::size() const { return state_->size; }
Traffic& Communicator::traffic() const { return state_->traffic; }

void Communicator::reduce(double* values, int count, MPI_Op operation) const {
  ++traffic().reductions;
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, get());
}

double Communicator::sum(double value) const {
  sum(&value, 1);
  return value;
}

double Communicator::max(double value) const {
  max(&value, 1);
  return value;
}

double Communicator::sum_on_node(double value, const std::string& part) const {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(get(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm sharers = MPI_COMM_NULL;
  MPI_Comm_split(node, static_cast<int>(std::hash<std::string>()(part) % INT_MAX), 0, &sharers);
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, sharers);
  MPI_Comm_free(&sharers);
  MPI_Comm_free(&node);
  return value;
}

bool Communicator::on_one_node() const { return sum_on_node(1) == size(); }

void Communicator::broadcast(std::string& text, int root) const {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, get());
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, get());
}

void Communicator::agree(const std::function<void()>& work) const {
  int status = Failure::none;
  std::string message;
  try {
    work();
  } catch (...) {
    const Failure failure = current_failure();
    status = failure.status;
    message = failure.message;
  }

  const int first = static_cast<int>(min(status == Failure::none ? size() : rank()));
  if (first == size()) return;
  MPI_Bcast(&status, 1, MPI_INT, first, get());
  broadcast(message, first);
  if (status == Failure::bad_input) throw BadInput(message);
  if (status == Failure::no_solution) throw NoSolution(message);
  throw std::runtime_error(message);
}

}  // namespace cttk
