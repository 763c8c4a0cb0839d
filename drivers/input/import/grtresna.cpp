#include "drivers/input/import/grtresna.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>
#include <cmath>

#include "drivers/input/import/other_keys.hpp"
#include "drivers/input/run_file.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace grtresna {
namespace {

using input::toml_number;

std::string list(const Real3& a) {
  return fmt::format("[{}, {}, {}]", toml_number(a[0]), toml_number(a[1]), toml_number(a[2]));
}

// The origin is on a reflective face, or else in the middle.
Domain read_box(ChomboParameters& file) {
  Domain box;
  box.cells = file.integers("N", std::nullopt, 1, max_cells_per_axis);
  const double longest = file.real("L", std::nullopt);
  if (longest <= 0) file.refuse("L", "must be positive");
  const Int3 periodic = file.integers("is_periodic", std::nullopt, 0, 1);
  const std::array<Int3, 2> reflects{file.integers("lo_boundary", 0, 0, 1),
                                     file.integers("hi_boundary", 0, 0, 1)};
  const int most_cells = std::max({box.cells[0], box.cells[1], box.cells[2]});
  for (int axis = 0; axis < 3; ++axis) {
    std::array<Face, 2>& faces = box.faces[axis];
    for (int side = 0; side < 2; ++side) {
      faces[side] = reflects[side][axis] == 1 ? Face::reflective : Face::extrapolating;
      if (periodic[axis] == 1) faces[side] = Face::periodic;
    }
    const double length = box.cells[axis] == most_cells ? longest : longest / most_cells * box.cells[axis];
    box.upper[axis] = faces[0] == Face::reflective ? length : (faces[1] == Face::reflective ? 0 : length / 2);
    box.lower[axis] = box.upper[axis] - length;
  }
  return box;
}

std::string domain_table(const Domain& box) {
  std::string boundary, remarks;
  const double longest = std::max({box.length(0), box.length(1), box.length(2)});
  for (int axis = 0; axis < 3; ++axis) {
    const char name = "xyz"[axis];
    if (box.periodic(axis)) boundary += fmt::format(", {} = \"periodic\"", name);
    if (box.faces[axis][0] == Face::reflective) boundary += fmt::format(", {}_lower = \"reflective\"", name);
    if (box.faces[axis][1] == Face::reflective) boundary += fmt::format(", {}_upper = \"reflective\"", name);
    const double shift = -box.lower[axis] * (longest / box.length(axis) - 1);
    if (shift == 0) continue;
    remarks += fmt::format(
        "# Mind the origin: GRTresna places it by the longest side, at what is {} = {} here.\n", name, shift);
  }
  boundary = boundary.empty() ? "\"extrapolating\"" : "{ default = \"extrapolating\"" + boundary + " }";
  if (box.periodic(0) && box.periodic(1) && box.periodic(2)) boundary = "\"periodic\"";
  return fmt::format(
      "\n[domain]\n{}lower = {}  # N, L\nupper = {}\ncells = [{}]\n"
      "boundary = {}  # is_periodic, lo_boundary, hi_boundary\n",
      remarks, list(box.lower), list(box.upper), fmt::join(box.cells.v, ", "), boundary);
}

std::string mesh_table(ChomboParameters& file) {
  const int levels = file.integer("max_level", 0, 0, max_levels);
  const double radius = file.real("regrid_radius", 0);
  std::string text = fmt::format("\n[mesh]\nlevels = {}  # max_level\n", levels);
  if (levels > 0 && radius > 0) {
    return text + fmt::format(
                      "follow_sources = false  # as in GRTresna when there is a radius\n\n[[mesh.refine]]\n"
                      "center = [0, 0, 0]\nradius = {}  # regrid_radius\nlevel = {}\n",
                      toml_number(radius), levels);
  }
  return file.has("regrid_radius") ? text + "# No effect: regrid_radius (there is nothing for it to refine)\n"
                                   : text;
}

// GRTresna takes the spin's share out of the mass that it puts in the conformal factor.
std::string puncture_table(ChomboParameters& file, const std::string& hole, const Domain& box) {
  const double mass = file.real(hole + "_bare_mass", 0);
  const Real3 offset = file.vector(hole + "_offset"), momentum = file.vector(hole + "_momentum");
  const Real3 spin = file.vector(hole + "_spin");
  if (mass == 0) {
    return fmt::format(
        "\n# {0}_bare_mass is 0, so there is no such hole. No effect: {0}_offset, {0}_momentum, "
        "{0}_spin\n",
        hole);
  }
  const double squared = mass * mass - dot(spin, spin) / (mass * mass);
  if (mass < 0 || !(squared > 0) || std::isinf(squared)) {
    file.refuse(hole + "_bare_mass",
                "must be positive and its square must exceed the spin J, since GRTresna uses "
                "sqrt(m^2 - J^2 / m^2) as the bare mass");
  }
  return fmt::format(
      "\n{1}[[puncture]]\nposition = {2}  # {0}_offset\n"
      "bare_mass = {3}  # sqrt(m^2 - J^2 / m^2), as in GRTresna, with m = {0}_bare_mass = {4}\n"
      "momentum = {5}  # {0}_momentum\nspin = {6}  # {0}_spin\n",
      hole,
      box.isolated() ? ""
                     : "# `cttk solve` will refuse this hole: it needs an open boundary along every axis.\n",
      list(offset), toml_number(std::sqrt(squared)), mass, list(momentum), list(spin));
}

std::string solver_table(ChomboParameters& file, const Domain& box) {
  const bool compact = file.integer("use_compact_Vi_ansatz", 0, 0, 1) == 1;
  const int sign = file.integer("sign_of_K", 1, -1, 1);
  if (sign == 0) file.refuse("sign_of_K", "must be 1 or -1");
  const double psi = file.real("regularised_part_psi", 1);
  return fmt::format(
      "\n[solver]\nmethod = \"{}\"\nansatz = \"{}\"  # use_compact_Vi_ansatz{}\n"
      "order = 2  # as in GRTresna; 4 is far more accurate on the same mesh\n"
      "sign_of_K = {}\nconformal_factor = {}  # regularised_part_psi{}\n"
      "max_iterations = {}  # max_NL_iterations; here the solve stops sooner, at the tolerance, or fails\n",
      box.closed() ? "cttk" : "hybrid", compact && box.isolated() ? "compact" : "noncompact",
      compact && !box.isolated() ? " is 1, but that form needs an open boundary along every axis" : "", sign,
      toml_number(psi), psi != 1 && !box.closed() ? "; here only a first guess: psi tends to 1 far away" : "",
      std::max(1, file.integer("max_NL_iterations", 100, 0, INT_MAX)));
}

// The scalar field of the matching example, and the [parameters] that it uses.
class ExampleField {
 public:
  ExampleField(ChomboParameters& file, const Domain& box, const std::filesystem::path& folder)
      : file_(file), box_(box) {
    if (box.closed()) define("L", box.length(0));
    value_ = profile("phi_0", "dphi");
    momentum_ = profile("pi_0", "dpi");
    define("scalar_mass", file.real("scalar_mass", 0));
    newton_constant_ = file.real("G_Newton", 1);
    if (const std::optional<std::string> name = file.word("input_filename")) {
      std::error_code ignored;
      const std::string path = input::toml_string(absolute(folder / *name, ignored).string());
      value_ = fmt::format("{{ checkpoint = {}, component = \"phi\" }}  # input_filename", path);
      momentum_ = fmt::format("{{ checkpoint = {}, component = \"Pi\" }}", path);
    }
  }

  // Call this last: it takes every key that is left.
  std::string tables(bool has_holes) {
    const std::string own = users_parameters(file_, names_);
    std::string text = "\n[parameters]\n" + parameters_;
    if (!own.empty())
      text += "# Not keys of GRTresna's example. No effect until a formula below uses them.\n" + own;
    text += fmt::format(
        "\n[matter]\npotential = \"0.5 * (scalar_mass * phi)^2\"\nnewton_constant = {}  # G_Newton\n",
        toml_number(newton_constant_));
    if (box_.closed() && file_.has("input_filename"))
      text += "net_momentum = \"ignore\"  # as GRTresna does\n";
    if (has_holes) {
      text +=
          "# As in GRTresna. If the field varies at a puncture, more levels make the answer worse; true "
          "cures it.\n"
          "flatten_at_punctures = false\n";
    }
    return text + fmt::format("\n[matter.fields.phi]\nvalue = {}\nmomentum = {}\n", value_, momentum_);
  }

 private:
  void define(const std::string& name, double value) {
    names_.insert(name);
    parameters_ += fmt::format("{} = {}\n", name, toml_number(value));
  }

  std::string profile(const std::string& mean, const std::string& amplitude) {
    define(mean, file_.real(mean, 0));
    const double size = file_.real(amplitude, 0);
    define(amplitude, size);
    if (box_.closed()) {
      return fmt::format("\"{} + {} / 3 * (sin(2*pi*x/L) + sin(2*pi*y/L) + sin(2*pi*z/L))\"", mean,
                         amplitude);
    }
    const std::string length = amplitude + "_length";
    define(length, file_.real(length, size == 0 ? std::optional(1.0) : std::nullopt));
    return fmt::format("\"{} + {} * exp(-r / {})\"", mean, amplitude, length);
  }

  ChomboParameters& file_;
  const Domain& box_;
  std::set<std::string> names_{"phi"};
  std::string parameters_, value_, momentum_;
  double newton_constant_ = 1;
};

}  // namespace
}  // namespace grtresna

std::string import_grtresna(const std::filesystem::path& path) {
  return translate_grtresna(read_text_file(path, 4 * mebibyte), path.string(), path.parent_path());
}

std::string translate_grtresna(const std::string& text, const std::string& name,
                               const std::filesystem::path& folder) {
  using namespace grtresna;
  ChomboParameters file(text, name);
  const Domain box = read_box(file);
  const std::string heading = fmt::format(
      "# Imported from a GRTresna parameter file.\n"
      "# GRTresna's method, potential and profiles are compiled in, so such a file does not name them. Those "
      "below\n"
      "# are from its example {}; if you changed them in your copy, change them here too.\n",
      box.closed() ? "ScalarFieldCosmo" : "ScalarFieldBH");
  const std::string mesh = mesh_table(file);
  std::string holes;
  for (const char* hole : {"bh1", "bh2"}) holes += puncture_table(file, hole, box);
  const std::string solver = solver_table(file, box);
  const std::string without_effect = list_keys_without_effect(file);
  const std::string matter = ExampleField(file, box, folder).tables(holes.find("[[") != std::string::npos);
  file.throw_if_refused();
  return heading + domain_table(box) + mesh + matter + holes + solver + "\n" + without_effect;
}

}  // namespace cttk
