#include "drivers/input/import/chombo/grtresna.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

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
      "\n[solver]\nmethod = \"{}\"\n{}order = 2  # as in GRTresna; 4 is far more accurate on the same mesh\n"
      "sign_of_K = {}\nconformal_factor = {}  # {}\n"
      "max_iterations = {}  # max_NL_iterations{}; here the solve stops sooner, at the tolerance, or fails\n",
      box.closed() && !has_holes ? "cttk" : "hybrid", ansatz_line(file, dialect, box), sign,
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
