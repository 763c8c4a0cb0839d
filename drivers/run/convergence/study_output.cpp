#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "drivers/run/convergence/study.hpp"

namespace cttk {
namespace {

std::string order_text(std::optional<double> order) { return order ? fmt::format("{:.2f}", *order) : "-"; }

}  // namespace

std::string study_text(const ConvergenceStudy& study) {
  std::string text = fmt::format("{:<26}", "cells");
  for (const Int3& cells : study.cells)
    text += fmt::format("{:>18}", fmt::format("{}x{}x{}", cells[0], cells[1], cells[2]));
  text += fmt::format("{:>16}   extrapolated\n", "observed order");
  for (const StudiedValue& row : study.values)
    text +=
        fmt::format("{:<26}{:>18.10g}{:>18.10g}{:>18.10g}{:>16}   {:.10g} +- {:.1e}{}\n", row.name,
                    row.values[0], row.values[1], row.values[2], order_text(row.limit.order), row.limit.value,
                    row.limit.error, row.limit.convergent ? "" : " (the finest run's; not extrapolated)");
  for (const StudiedNorm& row : study.norms) {
    const bool is_change = row.norms.size() == 2;
    text += fmt::format("{:<{}}", is_change ? "change in " + row.name : row.name, is_change ? 44 : 26);
    for (const double norm : row.norms) text += fmt::format("{:>18.3e}", norm);
    text += fmt::format("{:>16}\n", order_text(row.order));
  }
  return text;
}

std::string study_json(const ConvergenceStudy& study) {
  using Json = nlohmann::ordered_json;
  const auto order_json = [](std::optional<double> order) { return order ? Json(*order) : Json(); };
  Json json = {{"order", study.order}, {"convergent", study.warnings.empty()}};
  for (const Int3& cells : study.cells) json["cells"].push_back({cells[0], cells[1], cells[2]});
  for (const StudiedValue& row : study.values)
    json["values"][row.name] = {{"runs", row.values},
                                {"observed_order", order_json(row.limit.order)},
                                {"extrapolated", row.limit.value},
                                {"error", row.limit.error},
                                {"convergent", row.limit.convergent}};
  for (const StudiedNorm& row : study.norms)
    json["norms"][row.name] = {{"runs", row.norms}, {"observed_order", order_json(row.order)}};
  json["warnings"] = study.warnings;
  return json.dump(2) + "\n";
}

}  // namespace cttk
