#include "drivers/free_data/stars/equilibrium/boson_shooting.hpp"

#include <algorithm>
#include <cmath>

extern "C" void dgbsv_(const int* n, const int* kl, const int* ku, const int* nrhs, double* ab,
                       const int* ldab, int* ipiv, double* b, const int* ldb, int* info);

namespace cttk::boson {
namespace {

constexpr std::size_t most_nodes = 4000;
constexpr int most_iterations = 8;

// A band matrix with two right-hand sides, in LAPACK's layout.
class BandSystem {
 public:
  explicit BandSystem(std::size_t size) : size_(size), matrix_(size * height), sides_(2 * size) {}

  double& entry(std::size_t row, std::size_t column) {
    return matrix_[column * height + below + above + row - column];
  }
  double& side(std::size_t which, std::size_t row) { return sides_[which * size_ + row]; }

  bool solve() {
    const int n = static_cast<int>(size_), two = 2;
    std::vector<int> pivots(size_);
    int info = 0;
    dgbsv_(&n, &below, &above, &two, matrix_.data(), &height, pivots.data(), sides_.data(), &n, &info);
    return info == 0;
  }

 private:
  static constexpr int below = 6, above = 3, height = 2 * below + above + 1;
  std::size_t size_;
  std::vector<double> matrix_, sides_;
};

// Spaces the nodes so that an error grows by about e^2 at most from one to the next, or by more in the tail,
// where the equations are linear; and ends them where the field has fallen far enough.
std::optional<Nodes> respaced(const FieldPotential& potential, const Nodes& old, double tail) {
  const Values sizes = sizes_of(old);
  const auto growth = [&](const Node& a, const Node& b) {
    const double linear = a.y[FIELD] < 0.01 * sizes[FIELD] ? 0.6 : 1;
    return linear * (b.r - a.r) * std::max(rate(potential, a), rate(potential, b));
  };
  Nodes nodes{old[0]};
  for (std::size_t next = 1; nodes.back().y[FIELD] > tail * sizes[FIELD];) {
    const Node last = nodes.back();
    if (nodes.size() == most_nodes) return std::nullopt;
    if (next == old.size()) {
      const double decay = decay_rate(last), f = last.y[FIELD] * std::exp(-2.0);
      const double r = last.r + 2 / decay, m = last.y[MASS];
      const double redshift = 2 * m * (1 / last.r - 1 / r) / (1 - 2 * m / r);
      nodes.push_back({r, {m, last.y[EXCESS] - (1 + last.y[EXCESS]) * redshift, f, -decay * f}});
      if (std::isnan(decay)) return std::nullopt;
    } else if (growth(last, old[next]) > 2) {
      const double middle = (last.r + old[next].r) / 2;
      const std::optional<Shot> shot = shoot(potential, last, middle, sizes, 1e-6);
      if (!shot || !(shot->end[FIELD] > 0)) return std::nullopt;
      nodes.push_back({middle, shot->end});
    } else {
      const bool needless =
          next + 1 < old.size() && growth(last, old[next]) + growth(old[next], old[next + 1]) < 1.6;
      if (!needless) nodes.push_back(old[next]);
      ++next;
    }
  }
  return nodes;
}

// Newton's equations, in units of the sizes. The first side gives the correction, and the second the tangent.
std::optional<BandSystem> linearised(const FieldPotential& potential, const Nodes& nodes, const Values& sizes,
                                     Component held, double tolerance) {
  const std::size_t last = 4 * (nodes.size() - 1);
  BandSystem system(last + 4);
  std::size_t row = 0;
  const auto hold = [&](std::size_t unknown) {
    system.entry(row, unknown) = 1;
    system.side(1, row++) = 1 / sizes[held];
  };
  for (const Component regular : {MASS, SLOPE}) system.entry(row++, regular) = 1;
  if (held != MASS) hold(held);
  for (std::size_t n = 0; n + 1 < nodes.size(); ++n) {
    const std::optional<Shot> shot = shoot(potential, nodes[n], nodes[n + 1].r, sizes, tolerance);
    if (!shot) return std::nullopt;
    for (std::size_t c = 0; c < 4; ++c, ++row) {
      for (std::size_t d = 0; d < 4; ++d)
        system.entry(row, 4 * n + d) = shot->response[d][c] * sizes[d] / sizes[c];
      system.entry(row, 4 * n + 4 + c) = -1;
      system.side(0, row) = (nodes[n + 1].y[c] - shot->end[c]) / sizes[c];
    }
  }
  const Node& end = nodes.back();
  system.entry(row, last + FIELD) = decay_rate(end) * sizes[FIELD] / sizes[SLOPE];
  system.entry(row, last + SLOPE) = 1;
  system.side(0, row++) = -(end.y[SLOPE] + decay_rate(end) * end.y[FIELD]) / sizes[SLOPE];
  if (held == MASS) hold(last + MASS);
  return system;
}

}  // namespace

// The swelling is that which best explains the field's change in shape.
ComovingChange comoving(const FieldPotential& potential, const Nodes& nodes, std::vector<Values> change) {
  const double scaling = change[0][FIELD] / nodes[0].y[FIELD];
  double overlap = 0, norm = 0;
  for (std::size_t n = 1; n < nodes.size(); ++n) {
    const double shape = nodes[n].r * nodes[n].y[SLOPE], weight = nodes[n].r - nodes[n - 1].r;
    overlap -= weight * shape * (change[n][FIELD] - scaling * nodes[n].y[FIELD]);
    norm += weight * shape * shape;
  }
  const double swelling = overlap / norm;
  for (std::size_t n = 1; n < nodes.size(); ++n) {
    const Values slope = slopes(potential, nodes[n]);
    for (std::size_t c = 0; c < 4; ++c) change[n][c] += swelling * nodes[n].r * slope[c];
  }
  change[0][MASS] = change[0][SLOPE] = 0;
  return {swelling, std::move(change)};
}

Values sizes_of(const Nodes& nodes) {
  Values sizes{};
  for (const Node& node : nodes)
    for (std::size_t c = 0; c < 4; ++c) sizes[c] = std::max(sizes[c], std::abs(node.y[c]));
  sizes[EXCESS] = std::min(sizes[EXCESS], 1 + nodes[0].y[EXCESS]);
  return sizes;
}

std::optional<Solution> solve(const FieldPotential& potential, const Nodes& guess, Component held,
                              const Accuracy& accuracy) {
  std::optional<Nodes> spaced = respaced(potential, guess, accuracy.tail);
  if (!spaced) return std::nullopt;
  Solution solution{std::move(*spaced), {}, 0};
  Nodes& nodes = solution.nodes;
  solution.tangent.resize(nodes.size());
  const Values sizes = sizes_of(nodes);
  for (double before = 30; ++solution.iterations <= most_iterations;) {
    std::optional<BandSystem> system = linearised(potential, nodes, sizes, held, accuracy.tolerance);
    if (!system || !system->solve()) return std::nullopt;
    std::vector<Values> correction(nodes.size());
    double change = 0;
    for (std::size_t unknown = 0; unknown < 4 * nodes.size(); ++unknown) {
      const std::size_t n = unknown / 4, c = unknown % 4;
      if (!(std::abs(system->side(0, unknown)) < before)) return std::nullopt;
      change = std::max(change, std::abs(system->side(0, unknown)));
      correction[n][c] = sizes[c] * system->side(0, unknown);
      solution.tangent[n][c] = sizes[c] * system->side(1, unknown);
    }
    const ComovingChange step = comoving(potential, nodes, std::move(correction));
    if (!(std::abs(step.swelling) < 0.5)) return std::nullopt;
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      nodes[n].r *= 1 + step.swelling;
      for (std::size_t c = 0; c < 4; ++c) nodes[n].y[c] += step.values[n][c];
    }
    if (change < 0.1 * std::sqrt(accuracy.tolerance)) {
      const auto positive = [](const Node& node) { return node.y[FIELD] > 0; };
      return std::all_of(nodes.begin(), nodes.end(), positive) ? std::optional(solution) : std::nullopt;
    }
    before = 2 * change;
  }
  return std::nullopt;
}

Nodes dilute_guess(const FieldPotential& potential, double central_field) {
  // With no pull on the field at the centre, it turns back at once.
  const double least = potential(central_field * central_field).mass2 - 1;
  const double binding = central_field + std::abs(least), spacing = 0.3 / std::sqrt(binding);
  const Values sizes{std::sqrt(central_field), binding, central_field, 0};
  Nodes nodes;
  const auto crosses_zero = [&](double excess) {
    nodes = {{0, {0, excess, central_field, 0}}};
    while (nodes.size() < most_nodes) {
      const double r = nodes.back().r + spacing;
      const std::optional<Shot> shot = shoot(potential, nodes.back(), r, sizes, 1e-7);
      if (!shot || shot->end[FIELD] <= 0 || shot->end[SLOPE] > 0) return shot && shot->end[FIELD] <= 0;
      nodes.push_back({r, shot->end});
    }
    return false;
  };
  double low = least, high = least + 16 * binding;
  for (int halving = 0; halving < 28; ++halving)
    (crosses_zero((low + high) / 2) ? high : low) = (low + high) / 2;
  while (nodes.size() > 1 && nodes.back().y[FIELD] < 0.01 * central_field) nodes.pop_back();
  return nodes;
}

}  // namespace cttk::boson
