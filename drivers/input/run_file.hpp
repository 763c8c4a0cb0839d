// A run file, read and checked. docs/run-file.md describes the keys.
#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/mesh/domain.hpp"
#include "drivers/free_data/stars/placed_star.hpp"
#include "drivers/input/profiles/formula_of_position.hpp"
#include "kernels/physics/ansatz.hpp"
#include "kernels/physics/bowen_york.hpp"

namespace cttk {

constexpr int max_levels = 24;
constexpr int max_cells_per_axis = (1 << 30) - 1;  // on the finest level
constexpr int min_cells_between_faces = 8;         // along an axis that is not periodic
constexpr std::size_t max_parameters = 1000;
constexpr std::size_t max_punctures = 10000;

enum class Method { cttk, hybrid, ctt };
enum class NetMomentum { refuse, remove, ignore };

// How the matter follows the conformal factor.
//   kept         not at all
//   conformal    a scalar field's Pi goes as psi^-6, any other rho as psi^-8, and S_i as psi^-6
//   about_guess  Pi, and a fluid's density and pressure, go as (psi_0 / psi)^6, with psi_0 the first guess
enum class MatterScaling { kept, conformal, about_guess };

struct RefineRegion {
  Real3 center{};
  double radius = 0;
  int level = 0;
};

struct MeshInput {
  int levels = 0;
  bool follow_sources = true;
  std::vector<RefineRegion> regions;
};

struct ScalarInput {
  std::string name;
  Input value;
  Input momentum;
  Parity parity = even_parity;  // of both, across the reflective faces
  bool phantom = false;         // its kinetic and gradient terms are negative
};

// A complex field is the two real ones NAME_re and NAME_im.
struct ComplexInput {
  std::string name;
  int real = 0;  // indices in MatterInput::scalars
  int imaginary = 0;
};

struct FluidInput {
  Input density;  // energy density in the fluid's rest frame
  Input pressure;
  std::array<Input, 3> velocity;  // as the normal observers measure it, in their orthonormal frame
  Input conserved_density{};      // of rest mass, times the Lorentz factor; known only in stars
};

struct RawInput {
  Input rho;
  std::array<Input, 3> S;  // index down
};

// Its fields are the scalars, in order.
struct PotentialInput : FormulaOfPosition {
  std::string origin;
};

struct MatterInput {
  std::vector<ScalarInput> scalars;  // in the order of the file
  std::vector<ComplexInput> complex_fields;
  std::optional<PotentialInput> potential;
  std::optional<FluidInput> fluid;
  std::optional<RawInput> raw;
  NetMomentum net_momentum = NetMomentum::refuse;
  double newton_constant = 1;
  bool flatten_at_punctures = false;  // the profiles above are flattened already

  bool vacuum() const { return scalars.empty() && !potential && !fluid && !raw; }
  bool has_momentum_besides_scalars() const { return fluid || raw; }
};

struct PunctureInput {
  Puncture hole{};  // with a target mass, the bare mass is a first guess
  std::optional<double> target_mass;
  bool at_horizon = false;  // the target is the horizon's mass, not the puncture's
  bool kerr = false;

  bool moves() const { return hole.momentum != Real3{}; }
};

// Symmetric tensors with their indices down, in the order of tensor_axes.
struct GeometryInput {
  std::optional<std::array<Input, 6>> metric;     // conformal; flat if absent
  std::optional<std::array<Input, 6>> curvature;  // the free part of Abar, whose trace does not count
  bool keep_trace = false;                        // unless it is added to K
};

struct SolverInput {
  Method method = Method::cttk;
  Ansatz ansatz = Ansatz::direct;
  int order = 4;
  int sign_of_K = -1;
  std::optional<double> K;  // ctt only; if absent, 0 in an open box and from integrability in a closed one
  std::optional<Input> K_profile;  // in place of K, if that varies
  MatterScaling matter_scaling = MatterScaling::kept;
  Input conformal_factor;
  std::optional<Input> scaling_psi;  // about_guess's psi_0, where it must not follow the holes' bare masses
  double tolerance = 1e-8;
  int max_iterations = 200;
  double checkpoint_seconds = 1800;
  bool use_mirrors = true;
};

struct OutputInput {
  bool minimal = false;
  std::map<std::string, std::string> hints;  // for MPI-IO
};

struct RunFile {
  Domain domain;
  MeshInput mesh;
  std::map<std::string, double> parameters;
  GeometryInput geometry;
  MatterInput matter;
  std::vector<PunctureInput> punctures;  // those in the box; mirror images are left out
  Stars stars;  // for the record: the profiles and the regions hold all that a solve needs of them
  SolverInput solver;
  OutputInput output;
  std::string lapse = "1";  // a formula in psi, x, y, z, r and the parameters

  std::string text;  // the same run as TOML, with overrides applied and all defaults filled in
  std::vector<std::string> warnings;

  bool curved() const {
    return geometry.metric || std::any_of(punctures.begin(), punctures.end(),
                                          [](const PunctureInput& puncture) { return puncture.kerr; });
  }
};

// Each override is "table.key=VALUE". Throws one BadInput that names every mistake.
RunFile read_run_file(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});

// The same from text. Messages call it `name`, and its relative paths start at `folder`.
RunFile parse_run_file(const std::string& text, const std::string& name, const std::filesystem::path& folder,
                       const std::vector<std::string>& overrides = {});

}  // namespace cttk
