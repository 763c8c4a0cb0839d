#include "drivers/input/profiles/array_profile.hpp"
#include "drivers/input/profiles/checkpoint_profile.hpp"
#include "drivers/input/profiles/formula_profile.hpp"
#include "drivers/input/profiles/random_field.hpp"
#include "drivers/input/profiles/served_profile.hpp"
#include "drivers/input/sections/sections.hpp"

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
  return formula_profile(about_center("f", *center), {{}, {{"f", function}}, {}});
}

ProfilePointer read_array(const Section& table, const Box& box, int stencil) {
  const std::vector<std::string> orders{"xyz", "zyx", "xzy", "yxz", "yzx", "zxy"};
  const std::optional<std::filesystem::path> file = table.require("file").file();
  const std::optional<std::string> dataset = table.require("dataset").text();
  const bool centering_given = table.has("centering");
  const auto centering = table.get("centering", std::string("cell")).choice<Centering>({"cell", "vertex"});
  const std::optional<Real3> lower = table.find("lower").vector(), upper = table.find("upper").vector();
  const std::optional<Int3> shape = table.find("shape").per_axis(1, max_cells_per_axis);
  const std::optional<std::string> stated = file ? stated_axis_order(*file) : std::nullopt;
  const auto order = table.get("axes", stated.value_or(orders[0])).choice<std::size_t>(orders);
  if (!file || !dataset || !centering || !order || !box) return nullptr;
  const std::string& axes = orders[*order];
  const ArraySpec spec{*file,
                       *dataset,
                       *centering,
                       {axes[0] - 'x', axes[1] - 'x', axes[2] - 'x'},
                       lower.value_or(box->lower),
                       upper.value_or(box->upper),
                       shape};
  for (const std::string& remark : unheeded_attributes(spec, lower || upper, centering_given))
    table.warn(remark);
  ProfilePointer profile = array_profile(spec, *box, stencil);
  if (const std::string repeated = axes_with_repeated_plane(spec, *box); !repeated.empty()) {
    table.warn("the array's last plane repeats its first along " + repeated +
               ", as from an inclusive linspace, so as cells it has a kink at the periodic faces; give "
               "centering = \"vertex\"");
  }
  return profile;
}

ProfilePointer read_checkpoint(const Section& table, const Box& box, int stencil) {
  const std::optional<std::filesystem::path> file = table.require("checkpoint").file();
  const std::optional<std::string> component = table.require("component").text();
  const std::optional<Real3> lower = table.find("lower").vector();
  if (!file || !component || !box) return nullptr;
  return checkpoint_profile({*file, *component, lower}, *box, stencil);
}

ProfilePointer read_served_function(const Section& table) {
  const Entry entry = table.require("function");
  if (entry.is<std::string>())
    throw BadInput("write a formula as the profile itself, without the key function");
  const std::optional<std::int64_t> number = entry.whole(0, INT64_MAX);
  return number ? served_profile(*number) : nullptr;
}

ProfilePointer read_profile(const Entry& entry, const ProfileReader& reader) {
  if (!entry.is<Setting::Table>()) {
    const std::optional<std::string> text = entry.formula_text();
    return text ? formula_profile(*text, entry.context().scope_of_position(), entry.context().named_data)
                : nullptr;
  }
  const Section table(entry);
  const int stencil = reader.order + 2;
  if (is_radial_table(table)) return read_table_profile(table);
  if (table.has("checkpoint") || table.has("component")) return read_checkpoint(table, reader.box, stencil);
  if (table.has("file") || table.has("dataset")) return read_array(table, reader.box, stencil);
  if (table.has("function")) return read_served_function(table);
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
