#include "drivers/input/import/chombo/grtresna.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "drivers/input/import/chombo/other_keys.hpp"
#include "drivers/input/import/chombo/tables.hpp"

namespace cttk::grtresna {
namespace {

std::string heading(Dialect dialect, const Domain& box) {
  const bool own = dialect == Dialect::grtresna;
  const char* example = box.closed() ? "its example ScalarFieldCosmo" : "its example ScalarFieldBH";
  return fmt::format(
      "# Imported from a parameter file of {}.\n"
      "# Its method, potential and profiles are compiled in, so such a file does not name them. Those below\n"
      "# are from {}; if you changed them in your copy, change them here too.\n",
      own ? "GRTresna" : "GRTresna's predecessor", own ? example : "its public source");
}

std::string ansatz_line(ChomboParameters& file, Dialect dialect, const Domain& box) {
  const char* key = dialect == Dialect::grtresna ? "use_compact_Vi_ansatz" : "method_compact";
  if (dialect != Dialect::grtresna && !file.has(key)) return "";
  const bool compact = file.integer(key, 0, 0, 1) == 1;
  if (!box.isolated()) warn_unless(file, key, 0, "the compact form needs an open boundary along every axis");
  return fmt::format("ansatz = \"{}\"  # {}\n", compact && box.isolated() ? "compact" : "noncompact", key);
}

// The cttk method, which is that of GRTresna's cosmological example, keeps psi as it is given. Cutting a hole
// off at the radius R then takes up to 140 m / R^3 from K^2, for which only ample matter makes up.
bool matter_outweighs_holes(ChomboParameters& file, const Domain& box) {
  if (file.has("input_filename")) return false;
  const auto square = [&](const char* key) { return std::pow(file.real(key, 0), 2); };
  const double pi = std::acos(-1.0), psi = file.real("regularised_part_psi", 1);
  const double waves = square("dphi") / 6, k = 2 * pi / (box.length(0) * psi * psi);
  const double mean_density = (square("pi_0") + square("dpi") / 6 +
                               square("scalar_mass") * (square("phi_0") + waves) + k * k * waves) /
                              2;
  const double radius = std::min({box.period(0), box.period(1), box.period(2)}) / 2;
  const double mass = file.real("bh1_bare_mass", 0) + file.real("bh2_bare_mass", 0);
  return 24 * pi * file.real("G_Newton", 1) * mean_density >
         10 * 140 * mass / std::pow(radius, 3) / std::pow(psi, 5);
}

std::string method_line(ChomboParameters& file, Dialect dialect, const Domain& box, bool has_holes) {
  if (!box.closed() || !has_holes) return fmt::format("method = \"{}\"\n", box.closed() ? "cttk" : "hybrid");
  if (dialect == Dialect::grtresna && matter_outweighs_holes(file, box))
    return "method = \"cttk\"  # the matter outweighs the holes; if K^2 turns negative, try \"hybrid\"\n";
  return "method = \"hybrid\"  # \"cttk\" needs matter that outweighs the holes\n";
}

std::string solver_table(ChomboParameters& file, Dialect dialect, const Domain& box, bool has_holes) {
  const bool own = dialect == Dialect::grtresna;
  // Before the predecessor had this key, its K was negative.
  const int sign = file.integer("sign_of_K", own ? 1 : -1, -1, 1);
  if (sign == 0) file.refuse("sign_of_K", "must be 1 or -1");
  const char* psi_key = own ? "regularised_part_psi" : (file.has("psi_reg") ? "psi_reg" : "psi_0");
  const double psi = file.real(psi_key, 1);
  if (!box.closed())
    warn_unless(file, psi_key, 1, "in an open box it is only the first guess, and psi tends to 1");

  // The predecessor's files ask for a few Newton steps of many cycles each.
  const int given = file.integer("max_NL_iterations", 100, 0, INT_MAX);
  return fmt::format(
      "\n[solver]\n{}{}order = 2  # as in GRTresna; 4 is far more accurate on the same mesh\n"
      "sign_of_K = {}\nconformal_factor = {}  # {}\n"
      "max_iterations = {}  # max_NL_iterations{}; here the solve stops sooner, at the tolerance, or fails\n",
      method_line(file, dialect, box, has_holes), ansatz_line(file, dialect, box), sign,
      input::toml_number(psi), psi_key, std::max(own ? 1 : 200, given), own ? "" : ", or 200");
}

}  // namespace

Draft translate(const std::string& text, const std::string& name, const std::filesystem::path& folder) {
  ChomboParameters file(text, name);
  const Dialect dialect = dialect_of(file);
  const Domain box = read_box(file, dialect);
  std::string run = heading(dialect, box) + domain_table(file, dialect, box);
  run += mesh_table(file);
  std::string holes;
  for (const char* hole : {"bh1", "bh2"}) holes += puncture_table(file, dialect, hole);
  const std::string solver = solver_table(file, dialect, box, !holes.empty());
  const std::string without_effect = list_keys_without_effect(file, dialect);
  run += matter_tables(file, dialect, box, !holes.empty(), folder);
  file.throw_if_refused();
  return {run + holes + solver + "\n" + without_effect, file.warnings()};
}

}  // namespace cttk::grtresna
