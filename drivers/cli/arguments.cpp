#include "drivers/cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <sstream>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

CLI::App* add_command(CLI::App& app, const std::string& name, const std::string& purpose,
                      const std::string& example) {
  return app.add_subcommand(name, purpose)->footer("Example:\n  " + example);
}

void add_run_options(CLI::App* command, Arguments& arguments) {
  command->add_option("RUN", arguments.input, "The run file, in TOML")->required();
  command->add_option("-o,--output", arguments.output, "The folder for the results; it is made if need be")
      ->default_val("output");
  command
      ->add_option("--set", arguments.overrides,
                   "Overrides a key of the run file: table.key=VALUE. May be repeated")
      ->allow_extra_args(false);
  command->add_flag("--resume", arguments.resume,
                    "Goes on from checkpoint.h5 in the output folder, if there is one");
  command->add_flag("-q,--quiet", arguments.quiet, "Prints warnings, but no progress");
}

template <class T>
void add_triple(CLI::App* command, const std::string& name, std::optional<Vec3<T>>& target,
                const std::string& purpose) {
  const auto store = [&target, name](const std::vector<T>& v) {
    if (v.size() == 2) throw CLI::ValidationError(name, "takes one number or three");
    target = v.size() == 1 ? Vec3<T>{v[0], v[0], v[0]} : Vec3<T>{v[0], v[1], v[2]};
  };
  command->add_option_function<std::vector<T>>(name, store, purpose)->expected(1, 3)->delimiter(',');
}

void add_new(CLI::App& app, Arguments& arguments) {
  CLI::App* command = add_command(app, "new", "Prints a run file to start from",
                                  "cttk new binary --mass-ratio 2 --separation 11 --chi1 0,0,0.5 > run.toml");
  command->add_option("KIND", arguments.input, "cosmology, cloud, binary, stars or lattice")->required();
  BinaryOptions& binary = arguments.binary;
  command
      ->add_option("--mass-ratio", binary.mass_ratio,
                   "binary: the heavier mass over the lighter; 1 by default")
      ->check(CLI::Number);
  command->add_option("--separation", binary.separation, "binary: in units of the total mass; 12 by default")
      ->check(CLI::Number);
  const auto add_spin = [&](const std::string& name, std::optional<Real3>& chi, const std::string& whose) {
    const auto store = [&chi](const std::vector<double>& v) { chi = Real3{v[0], v[1], v[2]}; };
    command
        ->add_option_function<std::vector<double>>(
            name, store, "binary: the " + whose + " hole's spin over its mass squared")
        ->expected(3)
        ->delimiter(',')
        ->option_text("X,Y,Z");
  };
  add_spin("--chi1", binary.chi1, "heavier");
  add_spin("--chi2", binary.chi2, "lighter");
}

void add_export(CLI::App& app, Arguments& arguments) {
  CLI::App* command = add_command(app, "export", "Writes what an evolution code reads",
                                  "cttk export out/solution.h5 --format grchombo -o start.3d.hdf5");
  command->add_option("SOLUTION", arguments.input, "A solution.h5")->required();
  command
      ->add_option("--format", arguments.format, "A checkpoint for GRChombo, or a uniform grid in plain HDF5")
      ->required()
      ->transform(CLI::IsMember({"grchombo", "uniform"}, CLI::ignore_case));
  command->add_option("-o,--output", arguments.output, "The file to write")->required();
  command
      ->add_option(
          "--variables", arguments.grchombo.variables,
          "The variables, in order. For grchombo each is NAME or NAME=FORMULA, and ccz4 stands for the "
          "metric's and the gauge's; for uniform they are columns of `cttk sample`")
      ->delimiter(',');
  GrchomboOptions& grchombo = arguments.grchombo;
  command->add_option("--block-factor", grchombo.block_factor, "grchombo: every box is a multiple of this");
  command->add_option("--max-box-size", grchombo.max_box_size, "grchombo: the longest side of a box");
  command->add_option("--max-level", grchombo.max_level, "grchombo: finer levels are left out");
  command->add_option("--ghosts", grchombo.ghosts, "grchombo: layers of ghosts")->capture_default_str();
  add_triple(command, "--lower", arguments.uniform.lower, "uniform: the grid's lower corner");
  add_triple(command, "--upper", arguments.uniform.upper, "uniform: the grid's upper corner");
  add_triple(command, "--cells", arguments.uniform.cells, "uniform: the cells along each axis");
  command->add_flag("--vertex-centred,--vertex-centered", arguments.uniform.vertex_centred,
                    "uniform: points on the cells' corners, not at their centres");
}

// The help of an option for one format starts with that format's name.
std::vector<std::string> options_of_other_format(const CLI::App& command, const std::string& format) {
  const std::string other = format == "uniform" ? "grchombo" : "uniform";
  std::vector<std::string> warnings;
  for (const CLI::Option* option : command.get_options()) {
    if (option->count() == 0 || option->get_description().rfind(other + ":", 0) != 0) continue;
    warnings.push_back(option->get_name() + " has no effect: it is for --format " + other);
  }
  return warnings;
}

void add_family(CLI::App& app, Arguments& arguments) {
  CLI::App* command = add_command(app, "family", "Tabulates the stars that a [[star]]'s matter makes, as CSV",
                                  "cttk family examples/boson-star.toml -o family");
  command->add_option("RUN", arguments.input, "A run file; it needs no more than the stars' matter")
      ->required();
  command->add_option("-o,--output", arguments.family_folder,
                      "Writes family.csv to this folder, and plots it");
  command->add_option("--set", arguments.overrides, "Overrides a key of the run file")
      ->allow_extra_args(false);
}

}  // namespace

Arguments parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("Initial data for numerical relativity, by the CTTK, hybrid and CTT methods.", "cttk");
  app.set_version_flag("--version", "cttk " CTTK_VERSION);
  app.footer(
      "Example:\n  mpirun -n 2 cttk solve examples/cosmology.toml -o out\n\n"
      "Exit status: 0 done; 2 bad input; 3 no solution, or not converged; 1 anything else.");

  add_new(app, arguments);
  CLI::App* solve = add_command(app, "solve", "Solves the constraints for a run file",
                                "cttk solve run.toml -o out --set solver.order=6 --set domain.cells=128");
  add_run_options(solve, arguments);
  solve->add_flag("--dry-run", arguments.dry_run,
                  "Checks the run file, and prints the mesh and the memory it needs");
  solve->add_option("--guess", arguments.guess, "Starts from another solution, of any resolution");

  CLI::App* sample = add_command(app, "sample", "Prints a solution at any points, as CSV",
                                 "cttk sample out/solution.h5 points.csv > values.csv");
  sample->add_option("SOLUTION", arguments.input, "A solution.h5")->required();
  sample->add_option("POINTS", arguments.points, "Three columns, with or without a header")->required();

  CLI::App* check = add_command(app, "check", "Recomputes a solution's constraints, level by level",
                                "cttk check out/solution.h5");
  check->add_option("SOLUTION", arguments.input, "A solution.h5")->required();
  check->add_flag("--json", arguments.json, "Prints JSON, not a table");

  CLI::App* horizons =
      add_command(app, "horizons", "Prints the apparent horizons, with masses and spins, as JSON",
                  "cttk horizons out/solution.h5");
  horizons->add_option("SOLUTION", arguments.input, "A solution.h5")->required();
  horizons->add_flag("--surfaces", arguments.surfaces, "Adds a mesh of each horizon's points");

  add_run_options(add_command(app, "converge", "Solves at three resolutions, and extrapolates",
                              "cttk converge run.toml -o study"),
                  arguments);
  add_export(app, arguments);
  add_family(app, arguments);
  add_command(app, "import", "Prints the run file for a parameter file of GRTresna or TwoPunctures",
              "cttk import params.txt > run.toml")
      ->add_option("PARAMS", arguments.input,
                   "That of GRTresna or its predecessor, or an Einstein Toolkit .par file")
      ->required();
  CLI::App* plot =
      add_command(app, "plot", "Draws slices, the mesh and the convergence history", "cttk plot out");
  plot->set_help_flag();  // the Python program has the options, and their help
  plot->prefix_command();
  add_command(app, "info", "Prints the version, the back end and the devices", "cttk info");
  app.require_subcommand(0, 1);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw BadInput(error.what() + std::string("; see cttk --help"));
    std::ostringstream help;
    app.exit(error, help);
    arguments.command = "help";
    arguments.help = help.str();
    return arguments;
  }
  if (app.get_subcommands().empty()) throw BadInput("a command is needed\n" + app.help());
  arguments.command = app.get_subcommands().front()->get_name();
  if (arguments.command == "export")
    arguments.warnings = options_of_other_format(*app.get_subcommands().front(), arguments.format);
  arguments.plot_arguments = plot->remaining();
  arguments.uniform.variables = arguments.grchombo.variables;
  return arguments;
}

}  // namespace cttk
