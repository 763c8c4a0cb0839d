#include "drivers/diagnostics/horizons/harmonics.hpp"

#include <utility>

namespace cttk::horizons {
namespace {

int mode(int l, int m) { return l * (l + 1) + m; }

// P_lm = a_lm (cos P_(l-1)m - P_(l-2)m / a_(l-1)m)
double recurrence(int l, int m) { return std::sqrt((4.0 * l * l - 1) / (l * l - m * m)); }

Series legendre_functions(int degree, double cosine, double sine) {
  Series P(mode_count(degree));
  double diagonal = std::sqrt(1 / (4 * pi));
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) diagonal *= sine * std::sqrt((m == 1 ? 2 : 1) * (m + 0.5) / m);
    double last = diagonal;
    double before = 0;
    P[mode(m, m)] = P[mode(m, -m)] = last;
    for (int l = m + 1; l <= degree; ++l) {
      const double a = recurrence(l, m);
      const double next = a * (cosine * last - before);
      before = last / a;
      P[mode(l, m)] = P[mode(l, -m)] = last = next;
    }
  }
  return P;
}

Series theta_derivatives(const Series& P, double cosine, double sine) {
  Series slopes(P.size());
  for (int l = 1; l <= degree_of(P); ++l) {
    for (int m = -l; m <= l; ++m) {
      const double lower = std::abs(m) < l ? (2 * l + 1) / recurrence(l, m) * P[mode(l - 1, m)] : 0;
      slopes[mode(l, m)] = (l * cosine * P[mode(l, m)] - lower) / sine;
    }
  }
  return slopes;
}

double wave(int m, double phi) { return m < 0 ? std::sin(-m * phi) : std::cos(m * phi); }

// The cosine of a node of Gauss' rule, and its weight.
std::pair<double, double> gauss_node(int count, int number) {
  double x = std::cos(pi * (number + 0.75) / (count + 0.5));
  double slope = 1;
  for (int step = 0; step < 6; ++step) {
    double last = 1;
    double before = 0;
    for (int l = 1; l <= count; ++l)
      before = std::exchange(last, ((2 * l - 1) * x * last - (l - 1) * before) / l);
    slope = count * (x * last - before) / (x * x - 1);
    x -= last / slope;
  }
  return {x, 2 / ((1 - x * x) * slope * slope)};
}

}  // namespace

double value_towards(const Series& series, const Real3& unit_vector) {
  const int degree = degree_of(series);
  const Series P = legendre_functions(degree, unit_vector[2], std::hypot(unit_vector[0], unit_vector[1]));
  const double phi = std::atan2(unit_vector[1], unit_vector[0]);
  double value = 0;
  for (int m = -degree; m <= degree; ++m) {
    double sum = 0;
    for (int l = std::abs(m); l <= degree; ++l) sum += series[mode(l, m)] * P[mode(l, m)];
    value += sum * wave(m, phi);
  }
  return value;
}

SphereGrid::SphereGrid(int degree) : degree_(degree), rings_(2 * (2 * degree / 3 + 1)), columns_(2 * rings_) {
  const double step = 2 * pi / static_cast<double>(columns_);
  const auto phi = [&](std::size_t column) { return (static_cast<double>(column) + 0.5) * step; };
  for (std::size_t ring = 0; ring < rings_; ++ring) {
    const auto [cosine, weight] = gauss_node(static_cast<int>(rings_), static_cast<int>(ring));
    const double sine = std::sqrt(1 - cosine * cosine);
    weights_.push_back(weight * step);
    sines_.push_back(sine);
    legendre_.push_back(legendre_functions(degree, cosine, sine));
    derivatives_.push_back(theta_derivatives(legendre_.back(), cosine, sine));
    for (std::size_t column = 0; column < columns_; ++column) {
      const double c = std::cos(phi(column));
      const double s = std::sin(phi(column));
      frames_.push_back({{{sine * c, sine * s, cosine}, {cosine * c, cosine * s, -sine}, {-s, c, 0}}});
    }
  }
  for (int m = -degree; m <= degree; ++m)
    for (std::size_t column = 0; column < columns_; ++column) waves_.push_back(wave(m, phi(column)));
}

double SphereGrid::integral(const std::vector<double>& values) const {
  double sum = 0;
  for (std::size_t node = 0; node < size(); ++node) sum += weight(node) * values[node];
  return sum;
}

NodeValues SphereGrid::evaluate(const Series& series) const {
  const int degree = degree_of(series);
  NodeValues f(size());
  for (std::size_t ring = 0; ring < rings_; ++ring) {
    const auto add = [&](std::vector<double>& target, double amplitude, int m) {
      double* row = &target[ring * columns_];
      const double* shape = &waves_[(degree_ + m) * columns_];
      for (std::size_t column = 0; column < columns_; ++column) row[column] += amplitude * shape[column];
    };
    for (int m = -degree; m <= degree; ++m) {
      double amplitude = 0;
      double slope = 0;
      for (int l = std::abs(m); l <= degree; ++l) {
        amplitude += series[mode(l, m)] * legendre_[ring][mode(l, m)];
        slope += series[mode(l, m)] * derivatives_[ring][mode(l, m)];
      }
      if (amplitude == 0 && slope == 0) continue;
      add(f.value, amplitude, m);
      add(f.theta, slope, m);
      add(f.phi, -m * amplitude / sines_[ring], -m);
    }
  }
  return f;
}

Series SphereGrid::project(const NodeValues& f) const {
  Series series(mode_count(degree_));
  for (std::size_t ring = 0; ring < rings_; ++ring) {
    // A ring has a multiple of four nodes, and four sums vectorise where one does not.
    const auto overlap = [&](const std::vector<double>& values, int m) {
      const double* row = &values[ring * columns_];
      const double* shape = &waves_[(degree_ + m) * columns_];
      std::array<double, 4> sums{};
      for (std::size_t column = 0; column < columns_; column += 4)
        for (std::size_t n = 0; n < 4; ++n) sums[n] += row[column + n] * shape[column + n];
      return weights_[ring] * (sums[0] + sums[1] + sums[2] + sums[3]);
    };
    for (int m = -degree_; m <= degree_; ++m) {
      const double amplitude = overlap(f.value, m) - m * overlap(f.phi, -m) / sines_[ring];
      const double slope = overlap(f.theta, m);
      for (int l = std::abs(m); l <= degree_; ++l)
        series[mode(l, m)] +=
            amplitude * legendre_[ring][mode(l, m)] + slope * derivatives_[ring][mode(l, m)];
    }
  }
  return series;
}

Series SphereGrid::project(const std::vector<double>& values) const {
  NodeValues f(size());
  f.value = values;
  return project(f);
}

}  // namespace cttk::horizons
