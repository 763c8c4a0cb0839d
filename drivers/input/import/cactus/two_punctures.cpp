#include "drivers/input/import/cactus/two_punctures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/import/cactus/cactus_parameters.hpp"
#include "drivers/input/starters/vacuum_holes.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::cactus {
namespace {

std::string key(const std::string& name) { return "TwoPunctures::" + name; }

// The thorn solves with the holes at x = +-b, and swaps x and z of the result before it adds the offset.
// That is a reflection, which reverses a spin.
std::vector<VacuumHole> read_holes(CactusParameters& file) {
  const bool bare = file.flag(key("give_bare_mass"), true), swap = file.flag(key("swap_xz"), false);
  const auto placed = [&](const Real3& a) { return swap ? Real3{a[2], a[1], a[0]} : a; };
  const double b = file.real(key("par_b"), 1);
  if (b <= 0) file.refuse(key("par_b"), "must be positive");
  const Real3 offset = file.vector(key("center_offset"));
  std::vector<VacuumHole> holes;
  for (const std::string side : {"plus", "minus"}) {
    const std::string mass_key = (bare ? "par_m_" : "target_M_") + side;
    const VacuumHole hole{offset + placed({side == "plus" ? b : -b, 0, 0}),
                          file.real(key(mass_key), bare ? 1 : 0.5),
                          bare ? MassKind::bare : MassKind::puncture,
                          placed(file.vector(key("par_P_" + side))),
                          (swap ? -1.0 : 1.0) * placed(file.vector(key("par_S_" + side))),
                          mass_key};
    if (!file.has(key(mass_key)))
      file.warn(key(mass_key), fmt::format("is not given; its default is {}", hole.mass));
    if (bare && file.has(key("target_M_" + side)))
      file.warn(key("target_M_" + side),
                "has no effect, here or in TwoPunctures, without give_bare_mass = no");
    file.pass_over(key("target_M_" + side));
    file.pass_over(key("par_m_" + side));  // with a target, a first guess
    if (hole.mass > 0) {
      holes.push_back(hole);
    } else if (hole.mass < 0 || hole.momentum != Real3{} || hole.spin != Real3{}) {
      file.refuse(key(mass_key),
                  "must be positive, or 0 for a hole that is absent and has no momentum or spin");
    }
  }
  if (holes.empty()) file.refuse(key(bare ? "par_m_plus" : "target_M_plus"), "neither hole has a mass");
  return holes;
}

// All but W leave out the correction u that the thorn solves for.
std::string read_lapse(CactusParameters& file) {
  const std::string choice = file.word("ADMBase::initial_lapse", "one");
  const std::string power = fmt::format("psi_bare^({})", file.real(key("initial_lapse_psi_exponent"), -2));
  if (file.flag(key("multiply_old_lapse"), false))
    file.warn(key("multiply_old_lapse"), "has no effect: there is no earlier lapse; see solver.lapse");
  const std::map<std::string, std::string> lapses{{"one", "1"},
                                                  {"twopunctures-averaged", "1 / psi_bare"},
                                                  {"twopunctures-antisymmetric", "2 / psi_bare - 1"},
                                                  {"psi^n", power},
                                                  {"brownsville", "2 / (1 + " + power + ")"},
                                                  {"w", "psi^-2"}};
  if (lapses.count(choice) > 0) return lapses.at(choice);
  file.warn("ADMBase::initial_lapse",
            "'" + excerpt(choice) + "' is not a lapse of TwoPunctures, so 1 is taken; see solver.lapse");
  return "1";
}

void require_vacuum_punctures(CactusParameters& file) {
  const std::string data = file.word("ADMBase::initial_data", "twopunctures");
  if (data != "twopunctures")
    file.refuse("ADMBase::initial_data",
                "is '" + excerpt(data) + "'; only the data of TwoPunctures are imported");
  for (const char* name : {"use_sources", "solve_momentum_constraint"}) {
    if (!file.flag(key(name), false)) continue;
    file.refuse(key(name),
                "the matter comes from another thorn, which is not read; import without this key, and "
                "add the matter to the run file");
  }
  const std::string fluid = file.word("HydroBase::initial_hydro", "zero");
  if (fluid != "zero" && fluid != "vacuum")
    file.warn("HydroBase::initial_hydro",
              "has no effect: only the holes are imported; add the matter to the run file");
  if (file.word("ADMBase::initial_shift", "zero") != "zero" &&
      file.word("ADMBase::initial_shift", "") != "none")
    file.warn("ADMBase::initial_shift", "has no effect: the shift is left to the evolution code");
}

// Takes the thorn's other keys, and returns a comment that names them.
std::string list_keys_without_effect(CactusParameters& file) {
  std::vector<std::string> present;
  for (const char* name : {"TP_epsilon", "TP_Tiny", "TP_Extend_Radius"}) {
    if (file.real(key(name), 0) != 0)
      file.warn(key(name), "has no effect: the data are not smoothed at the punctures");
  }
  std::vector<std::string> known{"npoints_A",
                                 "npoints_B",
                                 "npoints_phi",
                                 "Newton_tol",
                                 "Newton_maxit",
                                 "adm_tol",
                                 "grid_setup_method",
                                 "use_external_initial_guess",
                                 "rescale_sources",
                                 "keep_u_around",
                                 "verbose",
                                 "do_residuum_debug_output",
                                 "do_initial_debug_output",
                                 "schedule_in_ADMBase_InitialData",
                                 "schedule_in_ADMBaseX_InitialData"};
  for (const std::string& name : known) {
    if (file.has(key(name))) present.push_back(name);
    file.pass_over(key(name));
  }
  known.insert(known.end(),
               {"par_b", "par_m_plus", "par_m_minus", "target_M_plus", "target_M_minus", "par_P_plus",
                "par_P_minus", "par_S_plus", "par_S_minus", "center_offset", "give_bare_mass", "swap_xz"});
  for (const std::string& unknown : file.not_taken(key(""))) {
    const std::string name = unknown.substr(key("").size(), unknown.find('[') - key("").size());
    const bool indexed = unknown.find('[') != std::string::npos;
    file.refuse(unknown, std::string("TwoPunctures has no such ") + (indexed ? "key or index" : "key") +
                             ", and without it the holes may be others" + suggestion(name, known));
  }
  for (const std::string& other : file.not_taken("TwoPunc")) {
    if (other.rfind(lower_case(key("")), 0) != 0)
      file.refuse(other, "only the thorn TwoPunctures itself is imported, not one of a similar name");
  }
  if (present.empty()) return "";
  return fmt::format("\n# No effect: {}\n#   (they steer TwoPunctures' own solver and output)\n",
                     fmt::join(present, ", "));
}

}  // namespace

Draft translate(const std::string& text, const std::string& name) {
  if (text.rfind("#!", 0) == 0)
    throw BadInput(
        name + ": this is a script, such as an .rpar file; run it, and import the .par file that it writes");
  CactusParameters file(text, name);
  if (file.not_taken(key("")).empty())
    throw BadInput(name +
                   ": this Cactus parameter file has no TwoPunctures:: keys, and no other thorn is imported");
  require_vacuum_punctures(file);
  const std::vector<VacuumHole> holes = read_holes(file);
  const std::string lapse = read_lapse(file);
  const std::string without_effect = list_keys_without_effect(file);
  file.report().throw_if_refused();

  Draft imported{
      "# Imported from the TwoPunctures keys of an Einstein Toolkit parameter file.\n"
      "# The mesh is chosen for the holes; the evolution's grid and the other thorns play no part.\n",
      file.report().warnings()};
  try {
    imported.run_file +=
        vacuum_tables(holes) + "lapse = \"" + lapse + "\"  # initial_lapse\n" + without_effect;
  } catch (const BadInput& error) {
    throw BadInput(name + ": " + error.what());
  }
  return imported;
}

}  // namespace cttk::cactus
