#include "drivers/diagnostics/horizons/expansion.hpp"

#include <algorithm>

namespace cttk::horizons {
namespace {

// Of the samples along a ray, in s. A shorter one would magnify the jumps between a mesh's levels.
constexpr double ray_step = 0.01;

// [power][sample]: the quartic through five samples a unit apart, about the middle one.
constexpr double quartic[5][5] = {{0, 0, 1, 0, 0},
                                  {1 / 12., -8 / 12., 0, 8 / 12., -1 / 12.},
                                  {-1 / 24., 16 / 24., -30 / 24., 16 / 24., -1 / 24.},
                                  {-1 / 12., 2 / 12., 0, -2 / 12., 1 / 12.},
                                  {1 / 24., -4 / 24., 6 / 24., -4 / 24., 1 / 24.}};

// A quartic in t = (s - s0) / ray_step, times m, and the first two derivatives of that by s.
std::array<Real3, 3> times_with_derivatives(const std::array<Matrix, 5>& polynomial, double t,
                                            const Real3& m) {
  Real3 value{};
  Real3 first{};
  Real3 second{};
  for (int power = 4; power >= 0; --power) {
    second = t * second + 2.0 * first;
    first = t * first + value;
    value = t * value + times(polynomial[power], m);
  }
  return {value, (1 / ray_step) * first, (1 / (ray_step * ray_step)) * second};
}

}  // namespace

bool Expansion::rays_reach(const Real3& origin, const std::vector<double>& s) const {
  if (rays_.empty() || origin != origin_) return false;
  for (std::size_t node = 0; node < s.size(); ++node)
    if (!(std::abs(s[node] - rays_[node].s) < ray_step)) return false;
  return true;
}

bool Expansion::cast_rays(const Real3& origin, const std::vector<double>& s) {
  const auto radius = [&](std::size_t node, int sample) {
    return std::exp(s[node] + (sample - 2) * ray_step);
  };
  std::vector<Real3> points;
  for (std::size_t node = 0; node < s.size(); ++node)
    for (int sample = 0; sample < terms; ++sample)
      points.push_back(origin + radius(node, sample) * grid_.frame(node)[0]);
  const std::vector<AdmPoint> values = slice_(points);
  if (values.empty()) return false;

  origin_ = origin;
  rays_.assign(s.size(), {});
  for (std::size_t node = 0; node < s.size(); ++node) {
    Ray& ray = rays_[node];
    ray.s = s[node];
    for (int sample = 0; sample < terms; ++sample) {
      const Matrix frame = sum_of({}, radius(node, sample), grid_.frame(node));
      const Matrix G = along(frame, values[node * terms + sample].metric);
      const Matrix K = along(frame, values[node * terms + sample].curvature);
      const Matrix C = cofactors(G);
      const double w = std::sqrt(det(G));
      const Matrix Q_times_w = sum_of(along(C, K), -contract(C, K), C);
      for (int power = 0; power < terms; ++power) {
        ray.C[power] = sum_of(ray.C[power], quartic[power][sample], C);
        ray.Q[power] = sum_of(ray.Q[power], quartic[power][sample] / w, Q_times_w);
        ray.w[power] += quartic[power][sample] * w;
      }
    }
  }
  return true;
}

bool Expansion::move_to(const Surface& surface) {
  const NodeValues s = grid_.evaluate(surface.log_radius);
  if (!rays_reach(surface.origin, s.value) && !cast_rays(surface.origin, s.value)) return false;

  NodeValues integrand(grid_.size());
  F_.resize(grid_.size());
  w_.resize(grid_.size());
  jacobian_.resize(grid_.size());
  steepest_slope_ = 0;
  for (std::size_t node = 0; node < grid_.size(); ++node) {
    const Ray& ray = rays_[node];
    const double t = (s.value[node] - ray.s) / ray_step;
    const Real3 m{1, -s.theta[node], -s.phi[node]};
    const auto [Cm, Cm_s, Cm_ss] = times_with_derivatives(ray.C, t, m);
    const auto Qm = times_with_derivatives(ray.Q, t, m);
    const Matrix C = sum_of(ray.C[0], t, ray.C[1]);  // near enough for the Jacobian

    const double F = std::sqrt(dot(Cm, m));
    const double F_s = dot(Cm_s, m) / (2 * F);
    const Real3 F_m = (1 / F) * Cm;
    const double T = dot(Qm[0], m) / (F * F);
    integrand.value[node] = F_s + T;
    integrand.theta[node] = -F_m[1];
    integrand.phi[node] = -F_m[2];

    const double F_ss = (dot(Cm_ss, m) / 2 - F_s * F_s) / F;
    const Real3 F_sm = (1 / F) * (Cm_s - F_s * F_m);
    const double T_s = (dot(Qm[1], m) / F - 2 * T * F_s) / F;
    const Real3 T_m = (2 / (F * F)) * (Qm[0] - T * Cm);
    const auto F_mm = [&](int a, int b) { return (C[a][b] - F_m[a] * F_m[b]) / F; };
    jacobian_[node] = {{{F_ss + T_s, -F_sm[1] - T_m[1], -F_sm[2] - T_m[2]},
                        {-F_sm[1], F_mm(1, 1), F_mm(1, 2)},
                        {-F_sm[2], F_mm(2, 1), F_mm(2, 2)}}};
    F_[node] = F;
    w_[node] = ray.w[0] + t * (ray.w[1] + t * ray.w[2]);
    steepest_slope_ = std::max(steepest_slope_, std::sqrt(dot(m, m) - 1));
  }
  residual_ = grid_.project(integrand);
  return std::isfinite(residual_[0]);
}

double Expansion::mean() const {
  return std::sqrt(4 * pi) * residual_[0] / grid_.integral(w_) * areal_radius();
}

double Expansion::largest() const {
  const std::vector<double> w_Theta = grid_.evaluate(residual_).value;
  double most = 0;
  for (std::size_t node = 0; node < w_.size(); ++node)
    most = std::max(most, std::abs(w_Theta[node]) / w_[node]);
  return most * areal_radius();
}

double Expansion::misfit() const {
  std::vector<double> squares = grid_.evaluate(residual_).value;
  for (std::size_t node = 0; node < F_.size(); ++node) squares[node] *= squares[node] / F_[node];
  return std::sqrt(grid_.integral(squares) / area());
}

Series Expansion::linearised(const Series& change, double damping) const {
  NodeValues f = grid_.evaluate(change);
  for (std::size_t node = 0; node < F_.size(); ++node) {
    const Real3 response = times(jacobian_[node], {f.value[node], f.theta[node], f.phi[node]});
    f.value[node] = response[0] + damping * F_[node] * f.value[node];
    f.theta[node] = response[1];
    f.phi[node] = response[2];
  }
  return grid_.project(f);
}

}  // namespace cttk::horizons
