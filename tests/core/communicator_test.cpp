#include "core/parallel/communicator.hpp"

#include <gtest/gtest.h>

#include "core/field/device_array.hpp"
#include "core/parallel/errors.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"

namespace cttk::test {
namespace {

template <class Thrown = std::runtime_error>
std::string agreed_after_last_rank_does(const std::function<void()>& work) {
  const Communicator comm(MPI_COMM_WORLD);
  return message_of<Thrown>([&] {
    comm.agree([&] {
      if (comm.rank() == comm.size() - 1) work();
    });
  });
}

TEST(Communicator, ErrorsOfMpiAreFatalWhateverTheHostChose) {
  const Communicator host(MPI_COMM_WORLD);
  MPI_Comm_set_errhandler(host.get(), MPI_ERRORS_RETURN);
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_Comm_get_errhandler(Communicator(host.get()).get(), &handler);
  EXPECT_EQ(handler, MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);
}

TEST(Communicator, SumsOverTheRanksThatShareAPartOfTheNode) {
  const Communicator comm(MPI_COMM_WORLD);
  const bool even = comm.rank() % 2 == 0;
  EXPECT_EQ(comm.sum_on_node(1), comm.size());
  EXPECT_EQ(comm.sum_on_node(1, even ? "0000:c1:00.0" : "0000:c6:00.0"), (comm.size() + (even ? 1 : 0)) / 2);
}

TEST(Communicator, AgreesOnTheKindOfAnError) {
  EXPECT_EQ(agreed_after_last_rank_does<BadInput>([] { throw BadInput("bad"); }), "bad");
  EXPECT_EQ(agreed_after_last_rank_does<NoSolution>([] { throw NoSolution("none"); }), "none");
}

TEST(Communicator, AgreesOnAnExceptionOfAnyType) {
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "not a std::exception",
                      agreed_after_last_rank_does([] { throw 7; }));
}

TEST(Communicator, NamesALackOfMemory) {
  EXPECT_EQ(agreed_after_last_rank_does([] { throw std::bad_alloc(); }), "out of memory");
#ifndef __SANITIZE_ADDRESS__  // which aborts on such a request
  EXPECT_EQ(agreed_after_last_rank_does([] { uninitialised_array<char>("vast", std::size_t{1} << 60); }),
            "out of memory");
#endif
}

}  // namespace
}  // namespace cttk::test
