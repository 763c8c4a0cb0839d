#include "drivers/run/summary.hpp"

#include <nlohmann/json.hpp>

#include "drivers/free_data/report.hpp"

namespace cttk {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const Real3& v) { return {v[0], v[1], v[2]}; }

Json to_json(const Constraints& constraints) {
  Json levels = Json::array();
  for (const LevelReport& level : constraints.levels)
    levels.push_back({{"level", levels.size()},
                      {"cells", level.cells},
                      {"spacing", level.spacing},
                      {"hamiltonian", level.errors.hamiltonian},
                      {"momentum", level.errors.momentum}});
  return {{"hamiltonian", constraints.total.hamiltonian},
          {"momentum", constraints.total.momentum},
          {"levels", levels}};
}

Json to_json(const PlacedStar& star) {
  const StarProperties& alone = star.isolated->properties;
  const bool boson = !star.field.empty();
  Json json = {{"kind", boson ? "boson" : "tov"},
               {"mass", alone.mass},
               {"radius", alone.radius},
               {"isotropic_radius", alone.isotropic_radius},
               {boson ? "central_amplitude" : "central_density", alone.central},
               {boson ? "charge" : "rest_mass", star.antistar ? -alone.charge : alone.charge},
               {"position", to_json(star.position)},
               {"velocity", to_json(star.velocity)}};
  if (boson) json["frequency"] = alone.frequency;
  return json;
}

std::string star_text(std::size_t number, const PlacedStar& star) {
  const StarProperties& alone = star.isolated->properties;
  return fmt::format("star {}, alone: mass {:.8g}, radius {:.6g}, ", number, alone.mass, alone.radius) +
         (star.field.empty() ? fmt::format("rest mass {:.8g}\n", alone.charge)
                             : fmt::format("frequency {:.8g}, charge {:.8g}\n", alone.frequency,
                                           star.antistar ? -alone.charge : alone.charge));
}

void add_results(const Summary& summary, Json& json) {
  json["K"] = {{"mean", summary.K.mean}, {"min", summary.K.min}, {"max", summary.K.max}};
  json["constraints"] = to_json(summary.constraints);
  if (summary.adm)
    json["adm"] = {{"mass", summary.adm->mass},
                   {"momentum", to_json(summary.adm->momentum)},
                   {"angular_momentum", to_json(summary.adm->angular_momentum)}};
  json["punctures"] = Json::array();
  for (const PunctureReport& puncture : summary.punctures) {
    json["punctures"].push_back({{"bare_mass", puncture.hole.bare_mass},
                                 {"mass", puncture.mass},
                                 {"position", to_json(puncture.hole.position)},
                                 {"momentum", to_json(puncture.hole.momentum)},
                                 {"spin", to_json(puncture.hole.spin)}});
    if (puncture.horizon_mass) json["punctures"].back()["horizon_mass"] = *puncture.horizon_mass;
  }
  if (summary.moved)
    json["moved"] = {{"metric", summary.moved->metric}, {"curvature", summary.moved->curvature}};
  for (const PlacedStar& star : summary.stars) json["stars"].push_back(to_json(star));
  if (summary.rest_mass) json["rest_mass"] = *summary.rest_mass;
  if (!summary.noether_charges.empty()) json["noether_charge"] = summary.noether_charges;
  if (summary.momentum_shift != Real3{}) json["net_momentum_shift"] = to_json(summary.momentum_shift);
}

// A path in a message may hold bytes that are not UTF-8.
std::string dump(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

}  // namespace

std::string summary_json(const Summary& summary) {
  Json json = {{"converged", summary.converged},
               {"iterations", summary.iterations},
               {"residual", summary.residual},
               {"cells", summary.cells},
               {"ranks", summary.ranks},
               {"threads", summary.threads},
               {"backend", summary.backend},
               {"version", CTTK_VERSION},
               {"seconds",
                {{"total", summary.seconds.total},
                 {"setup", summary.seconds.setup},
                 {"solve", summary.seconds.solve},
                 {"diagnostics", summary.seconds.diagnostics},
                 {"output", summary.seconds.output}}},
               {"peak_memory_bytes", summary.peak_memory_bytes}};
  if (summary.converged)
    add_results(summary, json);
  else
    json["failure"] = summary.failure;
  json["warnings"] = summary.warnings;
  return dump(json);
}

std::string constraints_json(const Constraints& constraints) { return dump(to_json(constraints)); }

std::string history_csv(const Summary& summary) {
  std::string text = "iteration,residual,hamiltonian,momentum,seconds\n";
  for (const IterationRecord& row : summary.history)
    text += fmt::format("{},{},{},{},{:.6f}\n", row.iteration, row.residual, row.hamiltonian, row.momentum,
                        row.seconds);
  return text;
}

std::string constraints_text(const Constraints& constraints) {
  std::string text = fmt::format("{:>5} {:>12} {:>12} {:>12} {:>12}\n", "level", "cells", "spacing",
                                 "hamiltonian", "momentum");
  long cells = 0;
  for (std::size_t l = 0; l < constraints.levels.size(); ++l) {
    const LevelReport& level = constraints.levels[l];
    cells += level.cells;
    text += fmt::format("{:>5} {:>12} {:>12.6g} {:>12.4e} {:>12.4e}\n", l, level.cells, level.spacing,
                        level.errors.hamiltonian, level.errors.momentum);
  }
  return text + fmt::format("{:>5} {:>12} {:>12} {:>12.4e} {:>12.4e}\n", "all", cells, "",
                            constraints.total.hamiltonian, constraints.total.momentum);
}

std::string summary_text(const Summary& summary) {
  std::string text = fmt::format("converged in {} iterations to a residual of {:.2e}, on {} cells\n",
                                 summary.iterations, summary.residual, summary.cells);
  text += fmt::format("constraint errors, relative: Hamiltonian {:.3e}, momentum {:.3e}\n",
                      summary.constraints.total.hamiltonian, summary.constraints.total.momentum);
  text += fmt::format("K: mean {:.10g}, least {:.10g}, greatest {:.10g}\n", summary.K.mean, summary.K.min,
                      summary.K.max);
  if (summary.adm)
    text += fmt::format("ADM mass {:.10g}, momentum {}, angular momentum {}\n", summary.adm->mass,
                        to_text(summary.adm->momentum), to_text(summary.adm->angular_momentum));
  for (std::size_t n = 0; n < summary.punctures.size(); ++n)
    text += fmt::format("puncture {}: bare mass {:.10g}, mass {:.10g}\n", n,
                        summary.punctures[n].hole.bare_mass, summary.punctures[n].mass);
  if (summary.moved)
    text += fmt::format("moved from the geometry given, relative: metric {:.3e}, curvature {:.3e}\n",
                        summary.moved->metric, summary.moved->curvature);
  for (std::size_t n = 0; n < summary.stars.size(); ++n) text += star_text(n, summary.stars[n]);
  if (summary.rest_mass) text += fmt::format("rest mass: {:.10g}\n", *summary.rest_mass);
  for (const auto& [name, charge] : summary.noether_charges)
    text += fmt::format("Noether charge of {}: {:.10g}\n", name, charge);
  return text +
         fmt::format(
             "time: {:.3f} s = set-up {:.3f} + solve {:.3f} + diagnostics {:.3f} + output {:.3f}, on {} "
             "rank(s) of {}\n",
             summary.seconds.total, summary.seconds.setup, summary.seconds.solve, summary.seconds.diagnostics,
             summary.seconds.output, summary.ranks, summary.backend);
}

}  // namespace cttk
