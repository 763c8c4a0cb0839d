// Follows the ground states from a dilute one, each predicted from the one before. No single quantity rises
// all the way: behind a thin wall the central field falls while the mass grows. So each step holds whichever
// of the mass, the central field and the central frequency changes fastest.
#include "drivers/free_data/stars/equilibrium/boson_stars.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/free_data/stars/equilibrium/boson_shooting.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::boson {
namespace {

constexpr Accuracy along_the_way{1e-9, 1e-6}, in_the_end{1e-13, 1e-11};
constexpr double longest_stride = 0.3, shortest_stride = 1e-4;
constexpr double least_field = 1e-10;
constexpr double modest_work = 3e4, most_work = 1e6;  // shots

// A star, and the way on from it.
struct Foothold {
  Nodes nodes;
  std::vector<Values> tangent;
  Real3 heading{};  // the change in the logs of the mass, and of nu^2 and f at the centre; its length is 1
  double stride = 0;

  Foothold(Solution solution, const Real3& forwards)
      : nodes(std::move(solution.nodes)), tangent(std::move(solution.tangent)) {
    heading = {tangent.back()[MASS] / nodes.back().y[MASS], tangent[0][EXCESS] / (1 + nodes[0].y[EXCESS]),
               tangent[0][FIELD] / nodes[0].y[FIELD]};
    const double factor = std::copysign(1 / std::sqrt(dot(heading, heading)), dot(heading, forwards));
    heading = factor * heading;
    for (Values& change : tangent)
      for (double& component : change) component *= factor;
  }

  Component fastest() const {
    const auto slower = [](double a, double b) { return std::abs(a) < std::abs(b); };
    return static_cast<Component>(std::max_element(heading.v, heading.v + 3, slower) - heading.v);
  }

  Nodes predict(const FieldPotential& potential, double distance) const {
    const ComovingChange rates = comoving(potential, nodes, tangent);
    Nodes moved = nodes;
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      const Values& y = nodes[n].y;
      Values change = rates.values[n];
      for (double& component : change) component *= distance;
      const double log_f = change[FIELD] / y[FIELD], nu2 = 1 + y[EXCESS];
      moved[n].r *= std::exp(distance * rates.swelling);
      moved[n].y[EXCESS] += nu2 * std::expm1(change[EXCESS] / nu2);
      moved[n].y[FIELD] *= std::exp(log_f);
      if (n == 0) continue;
      moved[n].y[MASS] *= std::exp(std::clamp(change[MASS] / y[MASS], -1.0, 1.0));
      moved[n].y[SLOPE] = (y[SLOPE] * (1 - log_f) + change[SLOPE]) * std::exp(log_f);
    }
    return moved;
  }
};

class BosonCurve final : public StarCurve {
 public:
  BosonCurve(PotentialFunction potential, double G, const WantedStar& wanted)
      : potential_(std::move(potential), G) {
    // A dilute star has a mass of 3.6 sqrt(f), and a binding of order f, which must outweigh the interaction.
    if (wanted.central > 0) first_field_ = std::min(first_field_, std::sqrt(G) * wanted.central / 2);
    if (wanted.mass > 0)
      first_field_ = std::min(first_field_, std::pow(wanted.mass * potential_.field_mass() / 6, 2));
    const auto interacts = [&](double f) { return !(std::abs(potential_(f * f).mass2 - 1) < 0.3 * f); };
    while (first_field_ > 1e-7 && interacts(first_field_)) first_field_ /= 2;
    first_field_ = std::max(first_field_, least_field);
  }

  std::optional<CurvePoint> advance() override {
    if (!(footholds_.empty() ? start() : step())) return std::nullopt;
    return point_of(footholds_.back().nodes);
  }

  CurvePoint at(double place) const override { return point_of(solution_at(place).nodes); }

  IsolatedStar star(double place) const override {
    const std::optional<Solution> polished =
        solve(potential_, solution_at(place).nodes, before(place).fastest(), in_the_end);
    if (!polished)
      throw BadInput("the star's equations cannot be solved accurately: is the potential smooth?");
    return trace(potential_, polished->nodes, sizes_of(polished->nodes));
  }

  bool has_been_costly() const override { return work_ > modest_work; }
  std::string central_key() const override { return "central_amplitude"; }
  std::string ending() const override { return ending_; }

 private:
  bool start() {
    std::optional<Solution> first =
        solve(potential_, dilute_guess(potential_, first_field_), FIELD, along_the_way);
    if (first) footholds_.emplace_back(std::move(*first), Real3{0, 0, 1});
    if (!first) ending_ = "the field interacts too strongly for even the most dilute star to be found";
    return first.has_value();
  }

  bool step() {
    Foothold& here = footholds_.back();
    const double omega = frequency(here.nodes),
                 central_lapse = omega / std::sqrt(1 + here.nodes[0].y[EXCESS]);
    if (omega < 1e-3 || central_lapse < 1e-3) {
      ending_ = omega < 1e-3 ? "there the frequency tends to zero" : "there the central lapse tends to zero";
      return false;
    }
    for (; stride_ > shortest_stride && work_ < most_work; stride_ /= 2) {
      std::optional<Solution> next =
          solve(potential_, here.predict(potential_, stride_), here.fastest(), along_the_way);
      const int iterations = next ? next->iterations : 4;
      work_ += iterations * static_cast<double>(here.nodes.size());
      if (!next) continue;
      Foothold there(std::move(*next), here.heading);
      const double straightness = dot(there.heading, here.heading);
      if (!(straightness > 0.9)) continue;
      here.stride = stride_;
      if (iterations <= 4 && straightness > 0.97) stride_ = std::min(1.5 * stride_, longest_stride);
      footholds_.push_back(std::move(there));
      return true;
    }
    ending_ = "the family could not be followed further";
    return false;
  }

  std::size_t index_before(double place) const {
    return std::min(static_cast<std::size_t>(place), footholds_.size() - 2);
  }
  const Foothold& before(double place) const { return footholds_[index_before(place)]; }

  // In one stride if that works, and otherwise in two halves.
  std::optional<Solution> walk(const Foothold& from, Component held, double distance, int halvings) const {
    std::optional<Solution> end = solve(potential_, from.predict(potential_, distance), held, along_the_way);
    if (end || halvings == 0) return end;
    std::optional<Solution> half = walk(from, held, distance / 2, halvings - 1);
    if (!half) return std::nullopt;
    const Foothold middle(std::move(*half), from.heading);
    const auto axis = static_cast<int>(held);
    return walk(middle, held, distance / 2 * from.heading[axis] / middle.heading[axis], halvings - 1);
  }

  Solution solution_at(double place) const {
    const Foothold& from = before(place);
    const double distance = (place - static_cast<double>(index_before(place))) * from.stride;
    std::optional<Solution> solution = walk(from, from.fastest(), distance, 4);
    if (!solution) throw BadInput("the star's equations cannot be solved: is the potential smooth?");
    return std::move(*solution);
  }

  CurvePoint point_of(const Nodes& nodes) const {
    return {nodes[0].y[FIELD] / std::sqrt(potential_.newton_constant()),
            nodes.back().y[MASS] / potential_.field_mass(), frequency(nodes)};
  }

  FieldPotential potential_;
  double first_field_ = 1e-3;
  std::vector<Foothold> footholds_;
  double stride_ = longest_stride;
  double work_ = 0;
  std::string ending_;
};

}  // namespace
}  // namespace cttk::boson

cttk::StarFamily cttk::boson_stars(PotentialFunction potential, double newton_constant,
                                   const WantedStar& wanted) {
  return {std::make_unique<boson::BosonCurve>(std::move(potential), newton_constant, wanted), wanted};
}
