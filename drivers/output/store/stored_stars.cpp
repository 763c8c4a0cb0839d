#include "drivers/output/store/stored_stars.hpp"

#include <algorithm>
#include <cstring>

#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"

namespace cttk {
namespace {

using namespace hdf5;
using Piece = EquationOfState::Piece;

// A row is a struct of nothing but doubles.
template <class Row>
void write_rows(hid_t group, const std::string& name, const std::vector<Row>& rows) {
  const Dataset table = Dataset::create<double>(group, name, {rows.size(), sizeof(Row) / sizeof(double)});
  table.write(table.whole(), native_type<double>(), rows.data());
}

void require(bool sound, const std::string& name) {
  if (!sound) throw Error("a star's " + name + " is impossible");
}

template <class Row>
std::vector<Row> read_rows(hid_t group, const std::string& name) {
  const Dataset table = Dataset::open(group, name);
  const Shape& shape = table.shape();
  require(shape.size() == 2 && shape[0] > 0 && shape[0] < 1 << 22 && shape[1] * sizeof(double) == sizeof(Row),
          name);
  const std::vector<double> values = table.read<double>();
  require(std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }), name);
  std::vector<Row> rows(shape[0]);
  std::memcpy(static_cast<void*>(rows.data()), values.data(), values.size() * sizeof(double));
  return rows;
}

template <class Row>
bool rises(const std::vector<Row>& rows, double Row::*column) {
  const auto falls = [&](const Row& a, const Row& b) { return b.*column <= a.*column; };
  return std::adjacent_find(rows.begin(), rows.end(), falls) == rows.end();
}

void write_star(hid_t group, const PlacedStar& star) {
  write_triple_attribute(group, "position", star.position);
  write_triple_attribute(group, "velocity", star.velocity);
  write_attribute<int>(group, "image", star.image ? 1 : 0);
  write_rows(group, "frame", std::vector{star.frame});
  write_rows(group, "properties", std::vector{star.isolated->properties});
  write_rows(group, "profile", star.isolated->table.knots());
  if (const std::optional<EquationOfState>& fluid = star.isolated->fluid) {
    write_rows(group, "eos", fluid->pieces());
    write_attribute(group, "surface_enthalpy", fluid->surface_enthalpy());
  } else {
    write_text_attribute(group, "field", star.field);
    write_attribute(group, "phase", star.phase);
    write_attribute<int>(group, "antistar", star.antistar ? 1 : 0);
  }
}

PlacedStar read_star(hid_t group) {
  PlacedStar star;
  star.position = read_triple_attribute<double>(group, "position");
  star.velocity = read_triple_attribute<double>(group, "velocity");
  require(std::isfinite(dot(star.position, star.position)), "position");
  require(dot(star.velocity, star.velocity) < 1, "velocity");
  star.image = read_attribute<int>(group, "image") != 0;
  star.frame = read_rows<LocalFrame>(group, "frame")[0];
  require(star.frame.psi > 0 && least_minor(star.frame.triad) > 0, "frame");

  const StarProperties properties = read_rows<StarProperties>(group, "properties")[0];
  std::vector<RadialKnot> knots = read_rows<RadialKnot>(group, "profile");
  require(knots[0].radius == 0 && knots.back().radius > 1e-300 && rises(knots, &RadialKnot::radius),
          "profile");
  std::optional<EquationOfState> fluid;
  if (has_attribute(group, "field")) {
    star.field = read_text_attribute(group, "field");
    star.phase = read_attribute<double>(group, "phase");
    star.antistar = read_attribute<int>(group, "antistar") != 0;
  } else {
    std::vector<Piece> pieces = read_rows<Piece>(group, "eos");
    const auto enthalpy = read_attribute<double>(group, "surface_enthalpy");
    require(pieces[0].rest_density > 0 && pieces[0].gamma > 1 && enthalpy > 0 &&
                rises(pieces, &Piece::rest_density),
            "eos");
    fluid.emplace(std::move(pieces), enthalpy);
  }
  star.isolated = std::make_shared<const IsolatedStar>(
      IsolatedStar{properties, RadialTable(std::move(knots), properties.mass), std::move(fluid)});
  return star;
}

}  // namespace

void write_stars(hid_t file, const Stars& stars) {
  if (stars.empty()) return;
  write_attribute(file, "num_stars", static_cast<int>(stars.all.size()));
  const Handle group = create_group(file, "stars");
  write_attribute<int>(group, "scaled", stars.scaled ? 1 : 0);
  write_attribute(group, "num_holes", static_cast<int>(stars.holes.size()));
  if (!stars.holes.empty()) write_rows(group, "holes", stars.holes);
  for (std::size_t n = 0; n < stars.all.size(); ++n)
    write_star(create_group(group, std::to_string(n)), stars.all[n]);
}

Stars read_stars(hid_t file) {
  Stars stars;
  if (!has_attribute(file, "num_stars")) return stars;
  const Handle group = open_group(file, "stars");
  stars.scaled = read_attribute<int>(group, "scaled") != 0;
  if (read_attribute<int>(group, "num_holes") > 0) stars.holes = read_rows<DistantHole>(group, "holes");
  const int count = read_attribute<int>(file, "num_stars");
  for (int n = 0; n < count; ++n) stars.all.push_back(read_star(open_group(group, std::to_string(n))));
  return stars;
}

std::uint64_t stars_bytes(const Stars& stars, std::uint64_t per_object) {
  std::uint64_t bytes = 2 * per_object + stars.holes.size() * sizeof(DistantHole);
  for (const PlacedStar& star : stars.all) {
    bytes += 6 * per_object + star.isolated->table.knots().size() * sizeof(RadialKnot);
    if (const auto& fluid = star.isolated->fluid) bytes += fluid->pieces().size() * sizeof(Piece);
  }
  return bytes;
}

}  // namespace cttk
