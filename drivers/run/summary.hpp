// What a solve reports. summary.json and history.csv hold the same.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drivers/diagnostics/constraint_errors.hpp"
#include "kernels/physics/bowen_york.hpp"

namespace cttk {

struct IterationRecord {
  int iteration = 0;
  double residual = 0;
  double hamiltonian = 0;
  double momentum = 0;
  double seconds = 0;
};

// Of the whole space, mirror images included; angular momentum is about the origin of the coordinates.
struct AdmQuantities {
  double mass = 0;
  Real3 momentum{};
  Real3 angular_momentum{};
};

struct PunctureReport {
  Puncture hole{};
  double mass = 0;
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
  std::map<std::string, double> noether_charges;
  Real3 momentum_shift{};

  std::vector<std::string> warnings;
  std::vector<IterationRecord> history;
};

std::string summary_json(const Summary& summary);
std::string history_csv(const Summary& summary);
std::string summary_text(const Summary& summary);
std::string constraints_text(const Constraints& constraints);
std::string constraints_json(const Constraints& constraints);

}  // namespace cttk
