// The profiles and potentials are compiled into those solvers. These are the ones that they come with.
#include <fmt/format.h>

#include "drivers/input/import/chombo/other_keys.hpp"
#include "drivers/input/import/chombo/tables.hpp"

namespace cttk::grtresna {
namespace {

class ExampleField {
 public:
  ExampleField(ChomboParameters& file, Dialect dialect, const Domain& box,
               const std::filesystem::path& folder)
      : file_(file), box_(box) {
    find_checkpoint(folder, dialect);
    if (dialect == Dialect::grtresna) {
      define("scalar_mass");
      potential_ = "0.5 * (scalar_mass * phi)^2";
      real_field([&](const std::string& field) { return grtresna_profile(field); });
    } else if (file.has("phi_kappa")) {
      complex_field();
    } else {
      predecessors_potential(dialect);
      real_field([&](const std::string& field) { return predecessors_profile(field); });
    }
  }

  std::string tables(bool has_holes) {
    const double newton_constant = file_.real("G_Newton", 1);
    const std::string own = users_parameters(file_, names_);
    std::string text = "\n[parameters]\n" + parameters_;
    if (!own.empty()) text += "# Not keys of the example. No effect until a formula below uses them.\n" + own;
    text += fmt::format("\n[matter]\npotential = \"{}\"\nnewton_constant = {}  # G_Newton\n", potential_,
                        input::toml_number(newton_constant));
    if (box_.closed() && (has_holes || !checkpoint_.empty()))
      text += "net_momentum = \"ignore\"  # as GRTresna does\n";
    if (has_holes) {
      text +=
          "# As in GRTresna. If the field varies at a puncture, more levels make the answer worse; true "
          "cures it.\nflatten_at_punctures = false\n";
    }
    return text + field_;
  }

 private:
  void find_checkpoint(const std::filesystem::path& folder, Dialect dialect) {
    const bool old_key = dialect != Dialect::grtresna && file_.has("read_from_file");
    const std::string name = file_.word(old_key ? "read_from_file" : "input_filename").value_or("");
    std::error_code ignored;
    if (!name.empty() && name != "none")
      checkpoint_ = input::toml_string(absolute(folder / name, ignored).string());
  }

  std::string component(const char* name) const {
    return fmt::format("{{ checkpoint = {}, component = \"{}\" }}", checkpoint_, name);
  }

  void pass_over(const std::vector<std::string>& amplitudes, const std::vector<std::string>& widths) {
    for (const std::string& key : amplitudes)
      warn_unless(file_, key, 0, "the field comes from the checkpoint");
    for (const std::string& key : widths) file_.word(key);
  }

  double set(const std::string& name, double value) {
    if (names_.insert(name).second) parameters_ += fmt::format("{} = {}\n", name, input::toml_number(value));
    return value;
  }
  double define(const std::string& key) { return set(key, file_.real(key, 0)); }
  void define_width(const std::string& key, double amplitude) {
    const double width = file_.real(key, amplitude == 0 ? std::optional(1.0) : std::nullopt);
    set(key, amplitude == 0 && width == 0 ? 1 : width);
  }

  template <class Profile>
  void real_field(const Profile& profile) {
    const std::string value = checkpoint_.empty() ? profile("phi") : component("phi");
    const std::string momentum = checkpoint_.empty() ? profile("pi") : component("Pi");
    field_ = fmt::format("\n[matter.fields.phi]\nvalue = {}\nmomentum = {}\n", value, momentum);
    if (checkpoint_.empty()) return;
    pass_over({"phi_0", "pi_0", "dphi", "dpi", "phi_amplitude", "pi_amplitude"},
              {"dphi_length", "dpi_length", "phi_wavelength", "pi_wavelength"});
  }

  std::string grtresna_profile(const std::string& field) {
    if (box_.closed()) set("L", box_.length(0));
    define(field + "_0");
    const double amplitude = define("d" + field);
    if (box_.closed())
      return fmt::format("\"{0}_0 + d{0} / 3 * (sin(2*pi*x/L) + sin(2*pi*y/L) + sin(2*pi*z/L))\"", field);
    define_width("d" + field + "_length", amplitude);
    return fmt::format("\"{0}_0 + d{0} * exp(-r / d{0}_length)\"", field);
  }

  // In a periodic box the "wavelength" is the number of waves along a side.
  std::string predecessors_profile(const std::string& field) {
    define(field + "_0");
    define_width(field + "_wavelength", define(field + "_amplitude"));
    if (!box_.periodic(0) && !box_.periodic(1) && !box_.periodic(2))
      return fmt::format("\"{0}_0 + {0}_amplitude * exp(-0.5 * (r / {0}_wavelength)^2)\"", field);
    std::string waves;
    for (int axis = 0; axis < 3; ++axis) {
      set(fmt::format("L_{}", "xyz"[axis]), box_.length(axis));
      waves +=
          fmt::format("{0}cos(2*pi*{1}*{2}_wavelength/L_{1})", axis > 0 ? " + " : "", "xyz"[axis], field);
    }
    return fmt::format("\"{0}_0 + {0}_amplitude / 3 * ({1})\"", field, waves);
  }

  // Its main line has Starobinsky's potential. The branches for binaries have a mass term, and ignore
  // pot_Lambda.
  void predecessors_potential(Dialect dialect) {
    const bool main_line = dialect == Dialect::early && !file_.has_any({"bh1_offset_x", "bh2_offset_x"});
    const bool binaries = dialect == Dialect::early && !main_line;
    const double height = file_.real("pot_Lambda", 0), mu = file_.real("pot_mu", 0);
    if (binaries || (height == 0 && !main_line)) {
      warn_unless(file_, "pot_Lambda", 0, "the versions that read bh1_offset_x have only a mass term");
      potential_ = "0.5 * (pot_mu * phi)^2";
    } else if (height == 0) {
      potential_ = "0";
      return warn_unless(file_, "pot_mu", 0, "V = pot_Lambda * (1 - exp(phi / pot_mu))^2 is 0");
    } else {
      if (mu == 0) file_.refuse("pot_mu", "must not be 0: V = pot_Lambda * (1 - exp(phi / pot_mu))^2");
      define("pot_Lambda");
      potential_ = "pot_Lambda * (1 - exp(phi / pot_mu))^2";
    }
    define("pot_mu");
    if (mu == 0) return;
    file_.warn("pot_mu", "the predecessor's versions differ in their potential; V = " + potential_ +
                             " is taken, so compare it with the one in your copy");
  }

  void complex_field() {
    define("mu");
    potential_ = "mu^2 * phi_abs2";
    field_ = "\n[matter.complex_fields.phi]\n";
    if (!checkpoint_.empty()) {
      field_ += fmt::format("real = {}\nimaginary = {}\nmomentum_real = {}\nmomentum_imaginary = {}\n",
                            component("phi_Re"), component("phi_Im"), component("Pi_Re"), component("Pi_Im"));
      warn_unless(file_, "omega_binary", 0,
                  "turn the holes' positions and momenta to the checkpoint's time yourself");
      return pass_over({"phi_amplitude"}, {"phi_kappa", "scalar_omega"});
    }
    for (const char* key : {"phi_amplitude", "phi_kappa", "scalar_omega"}) define(key);
    file_.word("omega_binary");  // it turns the holes with the time, which is 0
    field_ +=
        "real = \"phi_amplitude * exp(-(phi_kappa * r)^2)\"\n"
        "momentum_imaginary = \"-scalar_omega * phi_amplitude * exp(-(phi_kappa * r)^2)\"\n";
  }

  ChomboParameters& file_;
  const Domain& box_;
  std::set<std::string> names_{"phi", "phi_re", "phi_im", "phi_abs2"};
  std::string checkpoint_, parameters_, potential_, field_;
};

void refuse_lattices_in_text(ChomboParameters& file) {
  for (const char* key : {"read_from_data_dphi", "read_from_data_dpi"}) {
    if (!file.word(key)) continue;
    file.refuse(
        key,
        "lattices in text files, as on GRTresna's readindata branch, are not read, and without them the "
        "fields would be wrong; save the values as an HDF5 array and use it as a profile, as "
        "docs/grtresna.md shows");
  }
}

}  // namespace

std::string matter_tables(ChomboParameters& file, Dialect dialect, const Domain& box, bool has_holes,
                          const std::filesystem::path& folder) {
  refuse_lattices_in_text(file);
  return ExampleField(file, dialect, box, folder).tables(has_holes);
}

}  // namespace cttk::grtresna
