#include "tests/drivers/diagnostics/horizons/exact_slices.hpp"

namespace cttk::horizons::testing {
namespace {

constexpr Matrix identity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

Matrix outer(const Real3& a, const Real3& b) { return {a[0] * b, a[1] * b, a[2] * b}; }

// Row i is the derivative along axis i.
Matrix gradient(const std::function<Real3(const Real3&)>& f, const Real3& x) {
  constexpr double h = 1e-4;
  const auto row = [&](int i) {
    const auto at = [&](double step) { return f(x + step * identity[i]); };
    return (1 / (12 * h)) * (8.0 * (at(h) - at(-h)) - (at(2 * h) - at(-2 * h)));
  };
  return {row(0), row(1), row(2)};
}

struct Foliation {
  double lapse;
  Real3 shift;  // index up
  Matrix metric;
};

// K_ij = (Lie derivative of g_ij along the shift) / (2 lapse)
Field steady(const std::function<Foliation(const Real3&)>& foliation) {
  return [=](const Real3& x) {
    const Foliation here = foliation(x);
    const Matrix d_shift = gradient([&](const Real3& y) { return foliation(y).shift; }, x);
    Matrix K{};
    for (int i = 0; i < 3; ++i) {
      const Matrix d_row = gradient([&](const Real3& y) { return foliation(y).metric[i]; }, x);
      for (int j = 0; j < 3; ++j) {
        const double advected = dot(here.shift, {d_row[0][j], d_row[1][j], d_row[2][j]});
        K[i][j] =
            (advected + dot(here.metric[i], d_shift[j]) + dot(here.metric[j], d_shift[i])) / (2 * here.lapse);
      }
    }
    return AdmPoint{here.metric, K};
  };
}

}  // namespace

Slice slice_of(const Field& field) {
  return [field](const std::vector<Real3>& points) {
    std::vector<AdmPoint> values;
    values.reserve(points.size());
    for (const Real3& x : points) values.push_back(field(x));
    return values;
  };
}

AdmPoint conformally_flat(double psi, double K) {
  const Matrix g = sum_of({}, psi * psi * psi * psi, identity);
  return {g, sum_of({}, K / 3, g)};
}

Field brill_lindquist(const std::vector<Body>& holes) {
  return [holes](const Real3& x) {
    double psi = 1;
    for (const Body& hole : holes) psi += hole.size / (2 * length(x - hole.position));
    return conformally_flat(psi);
  };
}

// From Boyer and Lindquist's metric, with K_(i phi) = g_(phi phi) d_i(shift^phi) / (2 lapse).
Field quasi_isotropic_kerr(double a) {
  return [a](const Real3& x) {
    const double outer_root = 1 + std::sqrt(1 - a * a);
    const double r = length(x);
    const double R = r * (1 + outer_root / (4 * r)) * (1 + outer_root / (4 * r));
    const double cosine = x[2] / r;
    const double sine2 = 1 - cosine * cosine;
    const double Sigma = R * R + a * a * cosine * cosine;
    const double Delta = R * R - 2 * R + a * a;
    const double A = (R * R + a * a) * (R * R + a * a) - Delta * a * a * sine2;
    const double gap = R - (2 - outer_root);
    const Real3 dr = (1 / r) * x;
    const Real3 d_cosine = (1 / r) * (Real3{0, 0, 1} - cosine * dr);
    const Real3 twist = (1 / (r * r)) * Real3{-x[1], x[0], 0};  // sin^2 d phi

    const double g_rr = Sigma * (r + outer_root / 4) * (r + outer_root / 4) / (r * r * r * gap);
    Matrix g = sum_of(sum_of({}, Sigma / (r * r), identity), g_rr - Sigma / (r * r), outer(dr, dr));
    g = sum_of(g, a * a * (1 + 2 * R / Sigma), outer(twist, twist));

    const double common = a / (Sigma * std::sqrt(A * Sigma));
    const double bracket =
        3 * std::pow(R, 4) + 2 * a * a * R * R - std::pow(a, 4) - a * a * (R * R - a * a) * sine2;
    const Real3 v = (common * bracket * (1 + outer_root / (4 * r)) / std::sqrt(r * gap)) * dr +
                    (2 * common * a * a * R * cosine * (r - outer_root / 4) * std::sqrt(gap / r)) * d_cosine;
    return AdmPoint{g, sum_of(outer(v, twist), 1, outer(twist, v))};
  };
}

Field kerr_schild(double a) {
  return steady([a](const Real3& x) {
    const double half = (dot(x, x) - a * a) / 2;
    const double r2 = half + std::sqrt(half * half + a * a * x[2] * x[2]);
    const double r = std::sqrt(r2);
    const double H = r * r2 / (r2 * r2 + a * a * x[2] * x[2]);
    const Real3 l{(r * x[0] + a * x[1]) / (r2 + a * a), (r * x[1] - a * x[0]) / (r2 + a * a), x[2] / r};
    return Foliation{1 / std::sqrt(1 + 2 * H), (2 * H / (1 + 2 * H)) * l,
                     sum_of(identity, 2 * H, outer(l, l))};
  });
}

Field in_coordinates(const Field& field, const std::function<Real3(const Real3&)>& map) {
  return [=](const Real3& x) {
    const AdmPoint old = field(map(x));
    const Matrix axes = gradient(map, x);
    return AdmPoint{along(axes, old.metric), along(axes, old.curvature)};
  };
}

}  // namespace cttk::horizons::testing
