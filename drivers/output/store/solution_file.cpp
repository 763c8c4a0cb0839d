#include "drivers/output/store/solution_file.hpp"

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/mapped_file.hpp"
#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

BadInput damaged(const std::filesystem::path& path, const std::string& fault) {
  return BadInput{path.string() + ": the solution file is damaged: " + fault};
}

}  // namespace

struct SolutionFile::State {
  struct Array {
    const hdf5::Dataset& dataset() const {
      if (!opened) throw std::logic_error("a solution file is read after close_hdf5()");
      return *opened;
    }

    std::optional<hdf5::Dataset> opened;
    std::vector<double> loaded;  // only if it cannot be mapped
  };

  explicit State(const std::filesystem::path& name)
      : path(name), file(hdf5::open_file(name)), mapped(hdf5::descriptor(file)) {}

  void open_arrays() {
    arrays.resize(header.levels.size());
    for (int level = 0; level < header.level_count(); ++level) {
      for (const StoredField& field : header.fields) {
        const std::string name = dataset_path(level, field.name);
        hdf5::Dataset dataset = hdf5::Dataset::open(file, name);
        if (dataset.shape() != dataset_shape(header, level) || !dataset.holds_numbers()) {
          throw hdf5::Error("the dataset " + name + " has the wrong shape or type");
        }
        arrays[level].emplace(field.name, Array{std::move(dataset), {}});
      }
    }
  }

  Array* find(int level, const std::string& field) {
    if (header.derives(field)) throw std::logic_error("the derived field " + field + " is read as if stored");
    const auto found = arrays.at(level).find(field);
    return found == arrays[level].end() ? nullptr : &found->second;
  }

  std::filesystem::path path;
  hdf5::Handle file;
  MappedFile mapped;
  SolutionHeader header;
  std::vector<std::map<std::string, Array>> arrays;  // by level and field
};

SolutionFile::SolutionFile(const std::filesystem::path& path) : state_(std::make_unique<State>(path)) {
  try {
    state_->header = read_header(state_->file);
    if (const std::string fault = find_inconsistency(header()); !fault.empty()) throw hdf5::Error(fault);
    state_->open_arrays();
  } catch (const BadInput& refusal) {
    throw BadInput(path.string() + ": " + refusal.what());
  } catch (const hdf5::Error& error) {
    throw damaged(path, error.what());
  }
}

SolutionFile::~SolutionFile() = default;

const std::filesystem::path& SolutionFile::path() const { return state_->path; }

const SolutionHeader& SolutionFile::header() const { return state_->header; }

bool SolutionFile::has(const std::string& field) const { return state_->arrays[0].count(field) > 0; }

void SolutionFile::read_block(int level, const std::string& field, std::size_t block, double* values) const {
  const State::Array* array = state_->find(level, field);
  if (array == nullptr) {
    std::fill_n(values, volume(header().padded_block_size(level)), 0.0);
    return;
  }
  hdf5::Slab slab = array->dataset().whole();
  slab.start[0] = block;
  slab.count[0] = 1;
  try {
    array->dataset().read(slab, values);
  } catch (const hdf5::Error& error) {
    throw damaged(path(), error.what());
  }
}

const double* SolutionFile::values(int level, const std::string& field) const {
  State::Array* array = state_->find(level, field);
  if (array == nullptr) return nullptr;
  const hdf5::Lock lock;
  try {
    if (const auto offset = array->dataset().offset_of_doubles()) {
      if (const double* mapped = state_->mapped.doubles(*offset, array->dataset().size())) return mapped;
    }
    if (array->loaded.empty()) array->loaded = array->dataset().read<double>();
  } catch (const hdf5::Error& error) {
    throw damaged(path(), error.what());
  }
  return array->loaded.data();
}

void SolutionFile::close_hdf5() {
  for (auto& level : state_->arrays)
    for (auto& [field, array] : level) array.opened.reset();
  state_->file = {};
}

void SolutionFile::release_pages() const { state_->mapped.release_pages(); }

}  // namespace cttk
