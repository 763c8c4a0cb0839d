#include <algorithm>
#include <mutex>
#include <thread>

#include "drivers/input/stars/stars.hpp"

namespace cttk::input {
namespace {

using PointFunction = std::function<double(const Real3&)>;
using SharedStars = std::shared_ptr<const Superposition>;

// A function that is zero outside some balls, or one without bounds.
struct StarFunction {
  struct Ball {
    Real3 centre;
    double radius;
  };

  PointFunction at;
  std::vector<Ball> balls{{{}, HUGE_VAL}};

  void add_to(const PointGrid& points, double* values) const {
    const std::vector<double>& xs = points.axes[0];
    for (const double z : points.axes[2]) {
      for (const double y : points.axes[1]) {
        double from = HUGE_VAL, to = -HUGE_VAL;
        for (const auto& [centre, radius] : balls) {
          const double room =
              radius * radius - (y - centre[1]) * (y - centre[1]) - (z - centre[2]) * (z - centre[2]);
          if (room < 0) continue;
          from = std::min(from, centre[0] - std::sqrt(room));
          to = std::max(to, centre[0] + std::sqrt(room));
        }
        for (std::size_t i = 0; from <= to && i < xs.size(); ++i)
          if (xs[i] >= from && xs[i] <= to) values[i] += at({xs[i], y, z});
        values += xs.size();
      }
    }
  }
};

StarFunction of_matter(const SharedStars& stars, PointFunction function) {
  StarFunction bounded{std::move(function), {}};
  for (const PlacedStar& star : stars->stars())
    bounded.balls.push_back({star.position, 1.001 * star.isolated->table.reach()});
  return bounded;
}

class StarProfile final : public Profile {
 public:
  // An empty function is this constant everywhere.
  explicit StarProfile(StarFunction function, double constant = 0)
      : function_(std::move(function)), constant_(constant) {}

  void fill(const PointGrid& points, double* values) const override {
    std::fill_n(values, points.size(), constant_);
    if (function_.at) function_.add_to(points, values);
  }
  std::optional<double> constant() const override {
    return function_.at ? std::nullopt : std::optional(constant_);
  }
  bool follows_the_box() const override { return true; }  // every star has its images
  bool has_own_refinement() const override { return true; }
  bool is_pointwise() const override { return true; }

 private:
  StarFunction function_;
  double constant_;
};

// The stars' part of a scalar field, added to what its own table gives.
class StarField final : public Profile {
 public:
  StarField(StarFunction stars, std::shared_ptr<const Profile> given)
      : stars_(std::move(stars)), given_(std::move(given)) {}

  void fill(const PointGrid& points, double* values) const override {
    given_->fill(points, values);
    stars_.add_to(points, values);
  }
  bool follows_the_box() const override { return given_->follows_the_box(); }
  bool has_own_refinement() const override { return given_->constant().has_value(); }
  bool is_pointwise() const override { return given_->is_pointwise(); }

 private:
  StarFunction stars_;
  std::shared_ptr<const Profile> given_;
};

// The solver asks for a tensor's components one after another on the same points, so each thread keeps its
// last.
class TensorBlocks {
 public:
  explicit TensorBlocks(std::function<SymmetricTensor(const Real3&)> tensor) : tensor_(std::move(tensor)) {}

  const std::vector<SymmetricTensor>& on(const PointGrid& points) {
    std::unique_lock<std::mutex> lock(mutex_);
    Block& last = last_[std::this_thread::get_id()];
    lock.unlock();
    if (last.points.axes == points.axes) return last.values;
    last = {points, {}};
    last.values.reserve(points.size());
    for (const double z : points.axes[2])
      for (const double y : points.axes[1])
        for (const double x : points.axes[0]) last.values.push_back(tensor_({x, y, z}));
    return last.values;
  }

 private:
  struct Block {
    PointGrid points;
    std::vector<SymmetricTensor> values;
  };

  std::function<SymmetricTensor(const Real3&)> tensor_;
  std::mutex mutex_;
  std::map<std::thread::id, Block> last_;
};

class TensorComponent final : public Profile {
 public:
  TensorComponent(std::shared_ptr<TensorBlocks> blocks, int i, int j)
      : blocks_(std::move(blocks)), i_(i), j_(j) {}

  void fill(const PointGrid& points, double* values) const override {
    for (const SymmetricTensor& tensor : blocks_->on(points)) *values++ = tensor.row(i_)[j_];
  }
  bool follows_the_box() const override { return true; }
  bool has_own_refinement() const override { return true; }
  bool is_pointwise() const override { return true; }

 private:
  std::shared_ptr<TensorBlocks> blocks_;
  int i_, j_;
};

std::array<Input, 6> star_tensor(const std::string& origin,
                                 std::function<SymmetricTensor(const Real3&)> tensor) {
  const auto blocks = std::make_shared<TensorBlocks>(std::move(tensor));
  std::array<Input, 6> components;
  for (std::size_t c = 0; c < components.size(); ++c)
    components[c] = {std::make_shared<TensorComponent>(blocks, tensor_axes[c][0], tensor_axes[c][1]), origin};
  return components;
}

Input star_input(const std::string& origin, PointFunction function, double constant = 0) {
  return {std::make_shared<StarProfile>(StarFunction{std::move(function)}, constant), origin};
}

template <class Test>
bool any_star(const SharedStars& stars, const Test& test) {
  return std::any_of(stars->stars().begin(), stars->stars().end(), test);
}

void add_geometry(const SharedStars& stars, const std::string& origin, RunFile& run) {
  run.solver.conformal_factor = star_input(
      origin + ": the conformal factor", [stars](const Real3& x) { return stars->psi_of_stars(x); }, 1);
  if (!run.punctures.empty()) {
    run.solver.scaling_psi =
        star_input(origin + ": the conformal factor", [stars](const Real3& x) { return stars->psi(x); });
  }
  if (!any_star(stars, [](const PlacedStar& star) { return star.velocity != Real3{}; })) return;

  run.geometry.metric = star_tensor(
      origin + ": the metric", [stars](const Real3& x) { return plus_delta(stars->metric_excess(x), 1); });
  run.geometry.curvature =
      star_tensor(origin + ": the curvature", [stars](const Real3& x) { return stars->curvature(x).Abar; });
  run.solver.K.reset();
  run.solver.K_profile =
      star_input(origin + ": K", [stars](const Real3& x) { return stars->curvature(x).K; });
}

void add_fields(const SharedStars& stars, MatterInput& matter) {
  for (const ComplexInput& field : matter.complex_fields) {
    if (!any_star(stars, [&](const PlacedStar& star) { return star.field == field.name; })) continue;
    const auto add = [&](Input& input, std::complex<double> FieldState::*member, bool real) {
      const PointFunction part = [=, name = field.name](const Real3& x) {
        const std::complex<double> number = stars->field(name, x).*member;
        return real ? number.real() : number.imag();
      };
      input.profile = std::make_shared<StarField>(of_matter(stars, part), input.profile);
    };
    for (const int scalar : {field.real, field.imaginary}) {
      add(matter.scalars[scalar].value, &FieldState::value, scalar == field.real);
      add(matter.scalars[scalar].momentum, &FieldState::momentum, scalar == field.real);
    }
  }
}

void add_fluid(const SharedStars& stars, const std::string& origin, MatterInput& matter) {
  if (!any_star(stars, [](const PlacedStar& star) { return star.field.empty(); })) return;
  FluidInput& fluid = matter.fluid.emplace();
  const auto input = [&](PointFunction function) -> Input {
    return {std::make_shared<StarProfile>(of_matter(stars, std::move(function))), origin};
  };
  fluid.density = input([stars](const Real3& x) { return stars->fluid(x).state.energy_density; });
  fluid.pressure = input([stars](const Real3& x) { return stars->fluid(x).state.pressure; });
  fluid.conserved_density = input([stars](const Real3& x) {
    const auto [state, velocity] = stars->fluid(x);
    return state.rest_density / std::sqrt(1 - dot(velocity, velocity));
  });
  for (int axis = 0; axis < 3; ++axis) {
    const PointFunction v = [=](const Real3& x) { return stars->fluid(x).velocity[axis]; };
    const bool moves = any_star(
        stars, [axis](const PlacedStar& star) { return star.field.empty() && star.velocity[axis] != 0; });
    fluid.velocity[axis] = input(moves ? v : nullptr);
  }
}

}  // namespace

void add_star_profiles(Superposition stars, const std::string& origin, RunFile& run) {
  const SharedStars shared = std::make_shared<const Superposition>(std::move(stars));
  add_geometry(shared, origin, run);
  add_fields(shared, run.matter);
  add_fluid(shared, origin + ": the fluid", run.matter);
}

}  // namespace cttk::input
