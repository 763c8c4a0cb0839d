#include "drivers/diagnostics/horizons/solution_horizons.hpp"

#include <algorithm>

#include "drivers/diagnostics/horizons/peaks.hpp"

namespace cttk {
namespace {

horizons::Slice sampled_slice(const Sampler& sampler) {
  return [&sampler](const std::vector<Real3>& points) {
    const std::size_t width = sampler.columns().size();
    std::vector<double> rows(points.size() * width);
    sampler.evaluate(points.data(), points.size(), rows.data());
    std::vector<horizons::AdmPoint> values;
    values.reserve(points.size());
    for (std::size_t at = 0; at < rows.size(); at += width)
      values.push_back({horizons::tensor_at(&rows[at + column::metric]),
                        horizons::tensor_at(&rows[at + column::curvature])});
    return values;
  };
}

// The header lists those of the run file first, and then images.
std::vector<horizons::Body> listed_punctures(const SolutionHeader& header) {
  std::vector<horizons::Body> holes;
  for (std::size_t n = 0; n < header.punctures.size(); ++n) {
    const Puncture& hole = header.punctures[n];
    const std::vector<Real3> images = horizons::images_of(header.domain, hole.position);
    const auto is_original = [&](const horizons::Body& other) {
      return std::any_of(images.begin(), images.end(), [&](const Real3& image) {
        return length(image - other.position) < 1e-6 * hole.bare_mass;
      });
    };
    if (std::none_of(holes.begin(), holes.end(), is_original))
      holes.push_back({hole.position, hole.bare_mass, static_cast<int>(n)});
  }
  return holes;
}

}  // namespace

horizons::Findings solution_horizons(const Sampler& sampler) {
  const SolutionHeader& header = sampler.file().header();
  std::vector<horizons::Body> bodies = listed_punctures(header);
  for (const horizons::Body& peak : horizons::find_peaks(sampler, bodies)) bodies.push_back(peak);
  return horizons::find_horizons(sampled_slice(sampler), header.domain, bodies);
}

horizons::Findings solution_horizons(const std::filesystem::path& solution) {
  return solution_horizons(Sampler(solution));
}

std::vector<std::optional<horizons::Horizon>> own_horizons(const std::filesystem::path& solution,
                                                           const std::vector<int>& punctures) {
  const Sampler sampler(solution);
  const SolutionHeader& header = sampler.file().header();
  const std::vector<horizons::Body> holes = listed_punctures(header);
  std::vector<std::optional<horizons::Horizon>> found;
  found.reserve(punctures.size());
  for (const int number : punctures) {
    const Puncture& hole = header.punctures.at(number);
    found.push_back(horizons::find_own_horizon(sampled_slice(sampler), header.domain, holes,
                                               {hole.position, hole.bare_mass, number}));
  }
  return found;
}

}  // namespace cttk
