// What a solve reports. summary.json and history.csv hold the same.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drivers/diagnostics/adm_quantities.hpp"
#include "drivers/diagnostics/constraint_errors.hpp"
#include "drivers/free_data/stars/placed_star.hpp"
#include "kernels/physics/bowen_york.hpp"

namespace cttk {

struct IterationRecord {
  int iteration = 0;
  double residual = 0;
  double hamiltonian = 0;
  double momentum = 0;
  double seconds = 0;
};

struct PunctureReport {
  Puncture hole{};
  double mass = 0;
  std::optional<double> horizon_mass{};  // if that was its target
};

struct Summary {
  bool converged = false;
  std::string failure;  // why not
  int iterations = 0;
  double residual = 0;
  long cells = 0;
  int ranks = 1;
  int threads = 1;
  std::string backend;

  struct {
    double total = 0, setup = 0, solve = 0, diagnostics = 0, output = 0;
  } seconds;
  double peak_memory_bytes = 0;  // resident on the hosts, summed over the ranks

  struct {
    double mean = 0, min = 0, max = 0;
  } K;
  Constraints constraints;
  std::optional<AdmQuantities> adm;
  std::vector<PunctureReport> punctures;
  std::vector<PlacedStar> stars;
  std::optional<double> rest_mass;
  std::map<std::string, double> noether_charges;
  Real3 momentum_shift{};
  struct Moved {
    double metric, curvature;
  };
  std::optional<Moved> moved;  // from the geometry that was given

  std::vector<std::string> warnings;
  std::vector<IterationRecord> history;
};

std::string summary_json(const Summary& summary);
std::string history_csv(const Summary& summary);
std::string summary_text(const Summary& summary);
std::string constraints_text(const Constraints& constraints);
std::string constraints_json(const Constraints& constraints);

}  // namespace cttk
