#include "drivers/output/store/solution_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/stored_stars.hpp"

namespace cttk {
namespace {

using namespace hdf5;

constexpr const char* format_name = "cttk solution";

// Far more than any real file has, and few enough to allocate.
constexpr hsize_t most_rows = hsize_t{1} << 27;

std::string level_name(int level) { return "level_" + std::to_string(level); }

// A table has one row for each struct, which is made of nothing but T.
template <class T, class Row>
void write_table(hid_t parent, const std::string& name, const std::vector<Row>& rows) {
  const Dataset table = Dataset::create<T>(parent, name, {rows.size(), sizeof(Row) / sizeof(T)});
  table.write(table.whole(), native_type<T>(), rows.data());
}

template <class T, class Row>
std::vector<Row> read_table(hid_t parent, const std::string& name) {
  const Dataset table = Dataset::open(parent, name);
  const Shape& shape = table.shape();
  if (shape.size() != 2 || shape[0] > most_rows || shape[1] * sizeof(T) != sizeof(Row)) {
    throw Error("the dataset " + name + " has the wrong shape");
  }
  std::vector<Row> rows(shape[0]);
  table.read(table.whole(), native_type<T>(), rows.data());
  return rows;
}

void write_domain(hid_t file, const Domain& domain) {
  write_triple_attribute(file, "lower", domain.lower);
  write_triple_attribute(file, "upper", domain.upper);
  write_triple_attribute(file, "cells", domain.cells);
  std::vector<std::string> faces;
  for (const auto& axis : domain.faces) {
    for (const Face face : axis) faces.emplace_back(face_names[static_cast<int>(face)]);
  }
  write_texts_attribute(file, "boundary", faces);
}

Domain read_domain(hid_t file) {
  Domain domain{read_triple_attribute<double>(file, "lower"), read_triple_attribute<double>(file, "upper"),
                read_triple_attribute<int>(file, "cells")};
  const std::vector<std::string> faces = read_texts_attribute(file, "boundary");
  if (faces.size() != 6) throw Error("the attribute boundary does not name six faces");
  for (int face = 0; face < 6; ++face) {
    const auto* found = std::find(face_names.begin(), face_names.end(), faces[face]);
    if (found == face_names.end()) throw Error("the boundary \"" + faces[face] + "\" is unknown");
    domain.faces[face / 2][face % 2] = static_cast<Face>(found - face_names.begin());
  }
  return domain;
}

void write_fields(hid_t file, const std::vector<StoredField>& fields) {
  std::vector<std::string> names;
  std::vector<Parity> parities;
  for (const StoredField& field : fields) {
    names.push_back(field.name);
    parities.push_back(field.parity);
  }
  write_texts_attribute(file, "fields", names);
  write_table<int>(file, "parities", parities);
}

std::vector<StoredField> read_fields(hid_t file) {
  const std::vector<std::string> names = read_texts_attribute(file, "fields");
  const auto parities = read_table<int, Parity>(file, "parities");
  if (parities.size() != names.size()) throw Error("the fields and their parities differ in number");
  std::vector<StoredField> fields(names.size());
  for (std::size_t f = 0; f < names.size(); ++f) fields[f] = {names[f], parities[f]};
  return fields;
}

void require_known_format(hid_t file) {
  if (!has_attribute(file, "format_version")) {
    throw BadInput("is an HDF5 file, but not a cttk solution: it has no format_version");
  }
  const auto version = read_attribute<long long>(file, "format_version");
  if (version > solution_format_version) {
    throw BadInput(fmt::format("has format version {}, which is newer than version {} that this cttk reads",
                               version, solution_format_version));
  }
  if (version < 1 || !has_attribute(file, "format") || read_text_attribute(file, "format") != format_name) {
    throw BadInput("is an HDF5 file, but not a cttk solution of any known format version");
  }
}

}  // namespace

std::string dataset_name(const std::string& field) {
  std::string name;
  for (const char c : field) {
    const auto code = static_cast<unsigned char>(c);
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || code >= 128;
    name += letter || (c >= '0' && c <= '9') ? std::string(1, c) : fmt::format("%{:02X}", code);
  }
  return name;
}

std::string dataset_path(int level, const std::string& field) {
  return level_name(level) + '/' + dataset_name(field);
}

Shape dataset_shape(const SolutionHeader& header, int level) {
  const Int3 size = header.padded_block_size(level);
  return {header.levels[level].blocks.size(), static_cast<hsize_t>(size[2]), static_cast<hsize_t>(size[1]),
          static_cast<hsize_t>(size[0])};
}

void write_header(hid_t file, const SolutionHeader& header) {
  const Lock lock;
  write_text_attribute(file, "format", format_name);
  write_attribute(file, "format_version", header.format_version());
  write_text_attribute(file, "program_version", header.program_version);
  write_text_attribute(file, "run_file", header.run_file);
  write_attribute<int>(file, "converged", header.converged ? 1 : 0);
  write_domain(file, header.domain);
  write_attribute(file, "order", header.order);
  write_attribute(file, "ghosts", header.ghosts);
  write_fields(file, header.fields);
  write_texts_attribute(file, "scalars", header.scalars);
  write_table<double>(file, "punctures", header.punctures);
  if (header.format_version() >= 2) {
    write_table<double>(file, "hole_shapes", header.hole_shapes);
    write_attribute(file, "cut_radius", header.cut_radius);
    write_texts_attribute(file, "phantoms", header.phantoms);
    write_stars(file, header.stars);
  }
  if (header.minimal) write_texts_attribute(file, "derived", header.derived);
  write_attribute(file, "newton_constant", header.newton_constant);
  write_text_attribute(file, "lapse", header.lapse);

  const Handle parameters = create_group(file, "parameters");
  for (const auto& [name, value] : header.parameters) write_dataset(parameters, name, {}, &value);
  const Handle state = create_group(file, "solver_state");
  for (const auto& [name, values] : header.solver_state)
    write_dataset(state, name, {values.size()}, values.data());

  write_attribute(file, "num_levels", header.level_count());
  for (int level = 0; level < header.level_count(); ++level) {
    const Handle group = create_group(file, level_name(level));
    write_triple_attribute(group, "block_size", header.levels[level].block_size);
    write_triple_attribute(group, "spacing", header.domain.refined(level).spacing());
    write_table<int>(group, "blocks", header.levels[level].blocks);
  }
}

std::uint64_t header_bytes(const SolutionHeader& header) {
  constexpr std::uint64_t per_object = 4 * array_alignment;
  std::uint64_t bytes = 16 * per_object + header.run_file.size() + header.lapse.size();
  bytes += stars_bytes(header.stars, per_object);
  bytes += header.punctures.size() * (sizeof(Puncture) + sizeof(HoleShape));
  for (const StoredField& field : header.fields) bytes += per_object + 2 * field.name.size();
  for (const auto& parameter : header.parameters) bytes += per_object + 4 * parameter.first.size();
  for (const auto& array : header.solver_state) bytes += per_object + array.second.size() * sizeof(double);
  for (const StoredLevel& level : header.levels) bytes += 2 * per_object + level.blocks.size() * sizeof(Int3);
  return bytes;
}

SolutionHeader read_header(hid_t file) {
  const Lock lock;
  require_known_format(file);
  SolutionHeader header;
  header.program_version = read_text_attribute(file, "program_version");
  header.run_file = read_text_attribute(file, "run_file");
  header.converged = read_attribute<int>(file, "converged") != 0;
  header.domain = read_domain(file);
  header.order = read_attribute<int>(file, "order");
  header.ghosts = read_attribute<int>(file, "ghosts");
  header.fields = read_fields(file);
  header.scalars = read_texts_attribute(file, "scalars");
  header.punctures = read_table<double, Puncture>(file, "punctures");
  const auto version = read_attribute<long long>(file, "format_version");
  header.minimal = version == 3;
  if (header.minimal) header.derived = read_texts_attribute(file, "derived");
  if (version >= 2) {
    header.hole_shapes = read_table<double, HoleShape>(file, "hole_shapes");
    header.cut_radius = read_attribute<double>(file, "cut_radius");
    header.phantoms = read_texts_attribute(file, "phantoms");
    header.stars = read_stars(file);
  } else {
    header.hole_shapes.resize(header.punctures.size());
  }
  header.newton_constant = read_attribute<double>(file, "newton_constant");
  header.lapse = read_text_attribute(file, "lapse");

  const Handle parameters = open_group(file, "parameters");
  for (const std::string& name : members(parameters)) {
    Dataset::open(parameters, name).read({}, &header.parameters[name]);
  }
  const Handle state = open_group(file, "solver_state");
  for (const std::string& name : members(state)) {
    const Dataset array = Dataset::open(state, name);
    if (array.size() > most_rows) throw Error("the dataset " + name + " has the wrong shape");
    header.solver_state[name] = array.read<double>();
  }

  const int levels = read_attribute<int>(file, "num_levels");
  for (int level = 0; level < levels; ++level) {
    const Handle group = open_group(file, level_name(level));
    header.levels.push_back(
        {read_triple_attribute<int>(group, "block_size"), read_table<int, Int3>(group, "blocks")});
  }
  return header;
}

}  // namespace cttk
