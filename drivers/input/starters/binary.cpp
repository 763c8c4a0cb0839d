#include <fmt/format.h>

#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/input/settings/setting.hpp"
#include "drivers/input/starters/circular_orbit.hpp"
#include "drivers/input/starters/starters.hpp"
#include "drivers/input/starters/vacuum_holes.hpp"

namespace cttk {
namespace {

constexpr double greatest_chi = 0.97;

Real3 checked_spin(const std::optional<Real3>& chi, const char* option) {
  const double size = chi ? std::sqrt(dot(*chi, *chi)) : 0;
  if (size <= greatest_chi) return chi.value_or(Real3{});
  throw BadInput(
      fmt::format("{}: the size of this spin is {:.4g}, and may be at most {}: no Bowen-York hole has a "
                  "spin above 0.984; for a faster one, edit the file and use kind = \"kerr\"",
                  option, size, greatest_chi));
}

// The centre of mass is at the origin. `side` is the sign of x.
VacuumHole in_orbit(const orbit::Body& body, double side, double distance, const Real3& momentum) {
  return {{side * distance, 0, 0},
          body.mass,
          MassKind::horizon,
          side * momentum,
          body.mass * body.mass * body.chi,
          "Christodoulou's; the solver finds the bare mass that gives it"};
}

}  // namespace

Draft binary_starter(const BinaryOptions& options) {
  const double q = options.mass_ratio.value_or(1), r = options.separation.value_or(12);
  if (!(q >= 1) || std::isinf(q))
    throw BadInput(
        fmt::format("--mass-ratio: must be at least 1, not {}: it is the heavier mass over the lighter", q));
  if (!(r > 0) || std::isinf(r)) throw BadInput(fmt::format("--separation: must be positive, not {}", r));
  const orbit::Binary binary{{q / (1 + q), checked_spin(options.chi1, "--chi1")},
                             {1 / (1 + q), checked_spin(options.chi2, "--chi2")}};
  const double tangential = orbit::tangential_momentum(binary, r), inward = orbit::inward_momentum(binary, r);
  if (r < 5 || (r < 8 && !(inward > 0 && inward < 0.2 * tangential))) {
    throw BadInput(
        fmt::format("--separation: at {} times the total mass these holes plunge, and have no "
                    "quasi-circular orbit; from 8 on, all have one",
                    r));
  }

  Draft draft;
  if (r < 8)
    draft.warnings.emplace_back(
        "--separation: below 8 the post-Newtonian momenta are rough, and the orbit will be eccentric");
  const Real3 momentum{-inward, tangential, 0};
  draft.run_file =
      fmt::format(
          "# Two black holes of total mass 1 in a quasi-circular orbit about the z axis.\n"
          "# Mass ratio {}, separation {}, chi1 = {}, chi2 = {}.\n"
          "# The momenta are post-Newtonian (arXiv:1810.00036), for an orbital frequency of {:.6g}. They "
          "suit\n"
          "# only these masses, spins and places: for others, run `cttk new binary` with its options.\n",
          q, r, input::toml_vector(binary.first.chi), input::toml_vector(binary.second.chi),
          orbit::frequency(binary, r)) +
      vacuum_tables({in_orbit(binary.first, 1, r * binary.second.mass, momentum),
                     in_orbit(binary.second, -1, r * binary.first.mass, momentum)}) +
      "lapse = \"psi^-2\"  # collapsed at the holes, as moving punctures start\n";
  return draft;
}

}  // namespace cttk
