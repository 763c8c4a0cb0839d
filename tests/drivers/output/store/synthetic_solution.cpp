#include "tests/drivers/output/store/synthetic_solution.hpp"

#include <sys/resource.h>

#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>
#include <utility>

namespace cttk::test {

Synthetic::Synthetic(const Real3& lower, const Real3& upper, const Int3& cells, const std::string& boundary,
                     int order) {
  const std::map<char, Face> faces{{'p', Face::periodic}, {'r', Face::reflective}, {'a', Face::asymptotic}};
  header.domain = {lower, upper, cells};
  for (int face = 0; face < 6; ++face) header.domain.faces[face / 2][face % 2] = faces.at(boundary.at(face));
  header.order = order;
  header.ghosts = order / 2 + 1;
  header.levels.push_back({cells, {Int3{0, 0, 0}}});
}

void Synthetic::refine(int block_size, const Int3& first, const Int3& last) {
  StoredLevel level{{block_size, block_size, block_size}, {}};
  for (int k = first[2]; k <= last[2]; ++k) {
    for (int j = first[1]; j <= last[1]; ++j) {
      for (int i = first[0]; i <= last[0]; ++i) level.blocks.push_back({i, j, k});
    }
  }
  header.levels.push_back(level);
}

void Synthetic::add(const std::string& field, ClosedForm form, const Parity& parity) {
  header.fields.push_back({field, parity});
  forms[field] = std::move(form);
}

Real3 Synthetic::centre(int level, const Int3& cell) const {
  return header.domain.lower +
         header.domain.refined(level).spacing() * Real3{cell[0] + 0.5, cell[1] + 0.5, cell[2] + 0.5};
}

void Synthetic::write(const std::filesystem::path& path, MPI_Comm comm, const IoHints& hints) const {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);
  const int writers = std::max(1, ranks - 1);
  const int writer_number = std::max(0, rank - 1);

  SolutionWriter writer(Communicator(comm), path, header, hints);
  for (const StoredField& field : header.fields)
    if (forms.count(field.name) == 0) writer.leave_zero(field.name);
  for (int level = 0; level < header.level_count(); ++level) {
    const StoredLevel& stored = header.levels[level];
    const Int3 shape = header.padded_block_size(level);
    const std::size_t first = stored.blocks.size() * writer_number / writers;
    const std::size_t count = rank == 1 ? 0 : stored.blocks.size() * (writer_number + 1) / writers - first;
    // Odd levels have gaps between their blocks in memory.
    const std::size_t stride = volume(shape) + level % 2;
    std::vector<double> values(count * stride);
    for (const auto& [field, form] : forms) {
      for (std::size_t block = 0; block < count; ++block) {
        const Int3 corner = stored.blocks[first + block] * stored.block_size - header.ghosts * Int3{1, 1, 1};
        for (int n = 0; n < volume(shape); ++n) {
          const Int3 cell{n % shape[0], n / shape[0] % shape[1], n / shape[0] / shape[1]};
          values[block * stride + n] = form(centre(level, corner + cell));
        }
      }
      writer.write({{level, field, first, count, stride, values.data()}});
    }
  }
  writer.commit();
}

ScratchFolder::ScratchFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "cttk-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

namespace {

std::size_t exchange_size_limit(std::size_t bytes) {
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const std::size_t earlier = std::exchange(limit.rlim_cur, bytes);
  setrlimit(RLIMIT_FSIZE, &limit);
  return earlier;
}

}  // namespace

FileSizeLimit::FileSizeLimit(std::size_t bytes) : earlier_(exchange_size_limit(bytes)) {}

FileSizeLimit::~FileSizeLimit() { exchange_size_limit(earlier_); }

std::vector<Real3> random_points(std::size_t count, const Real3& lower, const Real3& upper) {
  std::mt19937_64 engine(7);
  std::uniform_real_distribution<double> unit;
  std::vector<Real3> points(count);
  for (Real3& point : points)
    point = lower + (upper - lower) * Real3{unit(engine), unit(engine), unit(engine)};
  return points;
}

std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

long files_in(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

}  // namespace cttk::test
