#include <fmt/core.h>

#include "drivers/input/sections/sections.hpp"
#include "drivers/profiles/formula_profile.hpp"
#include "drivers/profiles/random_field.hpp"

namespace cttk::input {
namespace {

using ProfilePointer = std::shared_ptr<const Profile>;

ProfilePointer read_random_field(const Section& table, const Box& box) {
  const std::optional<double> mean = table.get("mean", std::int64_t{0}).real();
  const std::optional<double> rms = table.require("rms").real();
  const std::optional<Int3> max_mode = table.require("max_mode").per_axis(0, max_random_mode);
  const std::optional<std::int64_t> seed = table.require("seed").whole(INT64_MIN, INT64_MAX);
  if (rms && *rms < 0) table.find("rms").refuse("must not be negative");

  const Entry spectrum = table.get("spectrum", std::int64_t{1});
  const std::optional<std::string> text = spectrum.formula_text();
  std::optional<Formula> power;
  if (text) {
    table.context().report.attempt(spectrum.origin(),
                                   [&] { power = Formula(*text, {"k"}, table.context().scope); });
  }
  if (!mean || !rms || !max_mode || !seed || !power || !box) return nullptr;
  return random_field({*mean, *rms, *power, *max_mode, static_cast<std::uint64_t>(*seed)}, *box);
}

ProfilePointer read_table_profile(const Section& table) {
  const std::function<double(double)> function = read_radial_table(table, "table");
  const std::optional<Real3> center = table.get_three("center", {}).vector();
  if (!function || !center) return nullptr;
  const Real3& c = *center;
  return formula_profile("f(sqrt((x - a)^2 + (y - b)^2 + (z - c)^2))",
                         {{{"a", c[0]}, {"b", c[1]}, {"c", c[2]}}, {{"f", function}}, {}});
}

ProfilePointer read_profile(const Entry& entry, const ProfileReader& reader) {
  if (!entry.is<Setting::Table>()) {
    const std::optional<std::string> text = entry.formula_text();
    return text ? formula_profile(*text, entry.context().scope) : nullptr;
  }
  const Section table(entry);
  if (table.has("table")) return read_table_profile(table);
  if (table.has("rms") || table.has("max_mode") || table.has("seed"))
    return read_random_field(table, reader.box);
  for (const char* key : {"rms", "table", "file", "checkpoint"}) table.find(key);
  throw BadInput(
      "needs one of the keys rms (a random field), table (a radial table), file (an HDF5 array) and "
      "checkpoint (of GRChombo)");
}

}  // namespace

Input ProfileReader::operator()(const Entry& entry) const {
  Input input{nullptr, entry.origin()};
  entry.context().report.attempt(input.origin, [&] { input.profile = read_profile(entry, *this); });
  return input;
}

std::array<Input, 3> ProfileReader::three(const Entry& entry) const {
  const std::vector<Entry> components = entry.three();
  if (components.empty()) return {};
  return {(*this)(components[0]), (*this)(components[1]), (*this)(components[2])};
}

}  // namespace cttk::input
