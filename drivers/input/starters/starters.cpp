#include "drivers/input/starters/starters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

constexpr const char* cosmology =
    R"toml(# An expanding universe with an inhomogeneous inflaton. The conformal factor is 1, and K is solved for.
# Units are G = c = 1; for 8 pi G = 1, set matter.newton_constant = "1 / (8 * pi)".

[parameters]
L = 1             # the side of the box
k = "2 * pi / L"  # waves must fit the box
m = 2             # the field's mass
amplitude = 0.1

[domain]
lower = [0, 0, 0]
upper = ["L", "L", "L"]
cells = 48  # 16 or more to the shortest wave; `cttk converge` measures the error
boundary = "periodic"

[matter]
potential = "0.5 * m^2 * phi^2"

[matter.fields.phi]
value = "1 + amplitude * (cos(k*x) + cos(k*y) + cos(k*z))"
# or a random field: value = { mean = 1, rms = 0.01, spectrum = "k^(-3)", max_mode = 3, seed = 1 }
momentum = -0.3  # Pi; a periodic box must have no net momentum, -Pi grad phi

[solver]
sign_of_K = -1  # -1 expands, 1 collapses
)toml";

constexpr const char* cloud =
    R"toml(# A spinning black hole in a cloud of a massive scalar field. Units are G = c = 1.

[parameters]
mu = 0.3  # the field's mass
amplitude = 0.005
width = 8

[domain]
lower = [-64, -64, 0]  # the cloud must have died away at the open faces
upper = [64, 64, 64]
cells = [32, 32, 16]
boundary = { default = "asymptotic", z_lower = "reflective" }  # for a tilted spin, solve in the whole box

[mesh]
levels = 6  # each halves the cells about the hole; the finest are 1/16 here

[matter]
potential = "0.5 * mu^2 * phi^2"
flatten_at_punctures = true  # inside the horizon; matter that varies at a puncture has no solution

[matter.fields.phi]
value = "amplitude * exp(-r^2 / width^2)"
momentum = 0  # Pi

[[puncture]]
position = [0, 0, 0]
bare_mass = 1  # or target_mass, for which the bare mass is found
spin = [0, 0, 0.4]

[solver]
lapse = "psi^-2"  # collapsed at the hole, as moving punctures start
)toml";

constexpr const char* lattice =
    R"toml(# A cubic lattice of black holes in an expanding, empty universe. Units are G = c = 1.

[parameters]
L = 10  # the distance between neighbours; keep it well above the mass

[domain]
lower = ["-L / 2", "-L / 2", "-L / 2"]
upper = ["L / 2", "L / 2", "L / 2"]
cells = 48
boundary = "periodic"

[mesh]
levels = 2  # each halves the cells about the hole; the finest should be a sixteenth of its mass

[[puncture]]  # add more for other lattices; their momenta must add up to zero
position = [0, 0, 0]
bare_mass = 1
spin = [0, 0, 0]

[solver]
sign_of_K = -1  # -1 expands, 1 collapses
)toml";

constexpr const char* stars =
    R"toml(# Two neutron stars, each found in equilibrium and then set moving. Units are G = c = solar mass = 1.

[parameters]
d = 40    # the separation; a unit of length is 1.477 km
M = 1.4   # each star's mass in isolation
v = "sqrt(M / (2 * d))"  # the speed of a Newtonian circular orbit, which is only a first guess

[domain]
lower = [-256, -256, 0]
upper = [256, 256, 256]
cells = [40, 40, 20]
boundary = { default = "asymptotic", z_lower = "reflective" }

[mesh]
levels = 5  # each halves the cells about the stars; the finest are 0.4 here, and a star's radius is 8

[[star]]
kind = "tov"
mass = "M"  # or central_density; `cttk family` lists the stars that this matter makes
eos = { K = 100, gamma = 2 }  # p = K rho^gamma; or { table = "eos.dat" }
position = ["d / 2", 0, 0]
velocity = [0, "v", 0]

[[star]]
kind = "tov"
mass = "M"
eos = { K = 100, gamma = 2 }
position = ["-d / 2", 0, 0]
velocity = [0, "-v", 0]

# A boson star needs a potential, and names its complex field:
#   [matter]
#   potential = "0.5 * phi_abs2"
#   [[star]]
#   kind = "boson"
#   field = "phi"
#   central_amplitude = 0.0124
#   position = [0, 0, 0]
)toml";

}  // namespace

Draft starter(const std::string& kind, const BinaryOptions& options) {
  const std::map<std::string, const char*> fixed{
      {"cloud", cloud}, {"cosmology", cosmology}, {"lattice", lattice}, {"stars", stars}};
  const std::string name = lower_case(kind);
  if (name == "binary") return binary_starter(options);
  if (fixed.count(name) == 0) {
    std::vector<std::string> kinds{"binary"};
    for (const auto& known : fixed) kinds.push_back(known.first);
    throw BadInput(fmt::format("there is no kind '{}'; the kinds are {}{}", excerpt(kind),
                               fmt::join(kinds, ", "), suggestion(name, kinds)));
  }
  if (options.mass_ratio || options.separation || options.chi1 || options.chi2) {
    throw BadInput("--mass-ratio, --separation, --chi1 and --chi2 are for the kind binary; for " + name +
                   ", edit the file");
  }
  return {fixed.at(name), {}};
}

}  // namespace cttk
