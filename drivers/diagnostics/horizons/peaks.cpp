#include "drivers/diagnostics/horizons/peaks.hpp"

#include <algorithm>
#include <limits>

#include "drivers/output/store/folding.hpp"

namespace cttk::horizons {
namespace {

// The volume element, and K.
using Heights = std::array<double, 2>;

struct Summit {
  Real3 position;
  Real3 step;  // of the lattice on which it is one
  int kind;    // which of the heights
  double height;
};

std::vector<Heights> heights_at(const Sampler& sampler, const std::vector<Real3>& points, int finest_level) {
  const std::size_t width = sampler.columns().size();
  std::vector<double> rows(points.size() * width);
  sampler.evaluate(points.data(), points.size(), rows.data(), {finest_level, true});
  std::vector<Heights> heights;
  for (std::size_t at = 0; at < rows.size(); at += width)
    heights.push_back({std::sqrt(det(tensor_at(&rows[at + column::metric]))), rows[at + column::K]});
  return heights;
}

// x runs fastest.
std::vector<Real3> lattice(const Real3& first, const Real3& step, const Int3& count) {
  std::vector<Real3> points;
  for (int k = 0; k < count[2]; ++k)
    for (int j = 0; j < count[1]; ++j)
      for (int i = 0; i < count[0]; ++i) points.push_back(first + step * Real3{1.0 * i, 1.0 * j, 1.0 * k});
  return points;
}

// A peak that could hold a horizon has wide flanks, so a few cells of each block show it.
class Survey {
 public:
  explicit Survey(const Sampler& sampler) {
    const SolutionHeader& header = sampler.file().header();
    for (int level = 0; level < header.level_count(); ++level) {
      const StoredLevel& stored = header.levels[level];
      const double cells =
          static_cast<double>(stored.blocks.size()) * static_cast<double>(volume(stored.block_size));
      const int stride = std::max(level == 0 ? 1 : 4, static_cast<int>(std::ceil(std::cbrt(cells) / 32)));
      const Real3 spacing = header.domain.refined(level).spacing();
      for (const Int3& block : stored.blocks) {
        Real3 first{};
        Int3 count{};
        for (int axis = 0; axis < 3; ++axis) {
          const int cell = block[axis] * stored.block_size[axis] - stride;
          first[axis] = header.domain.lower[axis] + (cell + 0.5) * spacing[axis];
          count[axis] = (stored.block_size[axis] + stride - 1) / stride + 2;
        }
        const Real3 step = static_cast<double>(stride) * spacing;
        const std::vector<Real3> points = lattice(first, step, count);
        add_summits(points, heights_at(sampler, points, level), count, step);
      }
    }
  }

  // From the throat outwards, the volume element of a mass at rest falls 64-fold.
  bool marked(const Summit& summit) const { return summit.height > 2 * std::max(0.0, lowest_[summit.kind]); }

  std::vector<Summit> summits;

 private:
  void add_summits(const std::vector<Real3>& points, const std::vector<Heights>& heights, const Int3& count,
                   const Real3& step) {
    const int row = count[0];
    const int plane = row * count[1];
    for (int n = plane; n < plane * (count[2] - 1); ++n) {
      if (n % row == 0 || n % row == row - 1 || n % plane < row || n % plane >= plane - row) continue;
      for (int kind = 0; kind < 2; ++kind) {
        const double height = heights[n][kind];
        lowest_[kind] = std::min(lowest_[kind], height);
        bool highest = height > 0;
        for (int other = 0; other < 27 && highest; ++other) {
          const double neighbour =
              heights[n + other % 3 - 1 + (other / 3 % 3 - 1) * row + (other / 9 - 1) * plane][kind];
          highest = other < 13 ? height >= neighbour : other == 13 || height > neighbour;  // one of equals
        }
        if (highest) summits.push_back({points[n], step, kind, height});
      }
    }
  }

  Heights lowest_{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
};

// To the top, by ever shorter steps.
Summit climbed(const Sampler& sampler, Summit summit) {
  const SolutionHeader& header = sampler.file().header();
  Real3 step = summit.step;
  const double shortest = length(header.domain.refined(header.level_count() - 1).spacing()) / 2;
  for (int round = 0; round < 100 && length(step) > shortest; ++round) {
    const std::vector<Real3> points = lattice(summit.position - step, step, {3, 3, 3});
    const std::vector<Heights> heights = heights_at(sampler, points, header.level_count());
    std::size_t best = 13;
    for (std::size_t n = 0; n < points.size(); ++n)
      if (heights[n][summit.kind] > heights[best][summit.kind] &&
          distance_to_edge(header.domain, points[n]) > 0)
        best = n;
    summit.position = fold(header.domain, points[best], true).position;
    summit.height = heights[best][summit.kind];
    if (best == 13) step = 0.5 * step;
  }
  return summit;
}

}  // namespace

std::vector<Body> find_peaks(const Sampler& sampler, const std::vector<Body>& punctures) {
  const Domain& domain = sampler.file().header().domain;
  if (domain.flat(0) || domain.flat(1) || domain.flat(2)) return {};  // nothing closes along such an axis
  const Survey survey(sampler);
  std::vector<Body> peaks;
  std::vector<Body> known = with_images(domain, punctures);
  // The finest level comes first: it knows best which peaks are distinct.
  for (auto summit = survey.summits.rbegin(); summit != survey.summits.rend(); ++summit) {
    if (!survey.marked(*summit)) continue;
    const Body peak{climbed(sampler, *summit).position, length(summit->step)};
    const auto same = [&](const Body& body) { return length(body.position - peak.position) < peak.size; };
    if (std::any_of(known.begin(), known.end(), same)) continue;
    peaks.push_back(peak);
    for (const Body& image : with_images(domain, {peak})) known.push_back(image);
  }
  return peaks;
}

}  // namespace cttk::horizons
