#include "drivers/diagnostics/horizons/killing_spin.hpp"

#include <stdexcept>

extern "C" {
void dsyrk_(const char* triangle, const char* transpose, const int* n, const int* k, const double* alpha,
            const double* a, const int* lda, const double* beta, double* c, const int* ldc,
            std::size_t triangle_length, std::size_t transpose_length);
void dsygvx_(const int* type, const char* job, const char* range, const char* triangle, const int* n,
             double* a, const int* lda, double* b, const int* ldb, const double* lowest,
             const double* highest, const int* first, const int* last, const double* tolerance, int* found,
             double* values, double* vectors, const int* ldv, double* work, const int* work_size,
             int* integer_work, int* failed, int* info, std::size_t job_length, std::size_t range_length,
             std::size_t triangle_length);
}

namespace cttk::horizons {
namespace {

// Tensors on the surface are Matrix and Real3 in the frame of r, theta and phi, with nothing along r.
Matrix induced_metric(const Patch& p) { return {{{0, 0, 0}, {0, p.q11, p.q12}, {0, p.q12, p.q22}}}; }

// [node][C]: the derivative along C of q_AB, by the unit sphere's connection. Cartesian components are smooth
// at the poles, so it is those that are differentiated.
std::vector<std::array<Matrix, 3>> metric_derivatives(const std::vector<Patch>& patches,
                                                      const SphereGrid& grid) {
  std::vector<std::array<Matrix, 3>> derivatives(grid.size());
  std::vector<double> component(grid.size());
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j <= i; ++j) {
      for (std::size_t node = 0; node < grid.size(); ++node) {
        const Matrix& e = grid.frame(node);
        component[node] =
            dot({0, e[1][i], e[2][i]}, times(induced_metric(patches[node]), {0, e[1][j], e[2][j]}));
      }
      const NodeValues gradient = grid.evaluate(grid.project(component));
      for (std::size_t node = 0; node < grid.size(); ++node) {
        derivatives[node][1][i][j] = derivatives[node][1][j][i] = gradient.theta[node];
        derivatives[node][2][i][j] = derivatives[node][2][j][i] = gradient.phi[node];
      }
    }
  }
  for (std::size_t node = 0; node < grid.size(); ++node)
    for (Matrix& derivative : derivatives[node]) derivative = along(grid.frame(node), derivative);
  return derivatives;
}

// Matrices [2 node + part][mode], without the constant mode. Summed over the rows, the squares of their
// products with z are the integrals of the shear of xi squared, and of xi squared.
struct Factors {
  std::vector<double> shear, size;
};

Factors factors(const std::vector<Patch>& patches, const SphereGrid& grid, int degree) {
  const auto dq = metric_derivatives(patches, grid);
  const std::size_t modes = mode_count(degree) - 1;
  Factors result{std::vector<double>(2 * grid.size() * modes), std::vector<double>(2 * grid.size() * modes)};
  for (std::size_t k = 1; k <= modes; ++k) {
    const int l = degree_of_mode(k);
    const int m = static_cast<int>(k) - l * (l + 1);
    Series z(modes + 1);
    Series z_phi(modes + 1);
    z[k] = 1;
    z_phi[l * (l + 1) - m] = -m;
    const NodeValues Y = grid.evaluate(z);
    const NodeValues Y_phi = grid.evaluate(z_phi);
    for (std::size_t node = 0; node < grid.size(); ++node) {
      const Patch& p = patches[node];
      const double cosine = grid.frame(node)[0][2];
      const double sine = -grid.frame(node)[1][2];
      const double H22 = (Y_phi.phi[node] + cosine * Y.theta[node]) / sine;
      const double H12 = (Y_phi.theta[node] - cosine * Y.phi[node]) / sine;
      const Matrix round_hessian{{{0, 0, 0}, {0, -l * (l + 1) * Y.value[node] - H22, H12}, {0, H12, H22}}};

      // Orthonormal in q.
      const double root = std::sqrt(p.q11);
      const Real3 a{0, 1 / root, 0};
      const Real3 b = (1 / (root * p.area_element)) * Real3{0, -p.q12, p.q11};
      const Real3 dz{0, Y.theta[node], Y.phi[node]};
      const Real3 up = dot(a, dz) * a + dot(b, dz) * b;
      const auto slope = [&](const Real3& by, const Real3& u, const Real3& v) {
        return by[1] * dot(u, times(dq[node][1], v)) + by[2] * dot(u, times(dq[node][2], v));
      };
      const auto hessian = [&](const Real3& u, const Real3& v) {
        return dot(u, times(round_hessian, v)) - (slope(u, v, up) + slope(v, u, up) - slope(up, u, v)) / 2;
      };
      const double weight = std::sqrt(grid.weight(node) * p.area_element);
      const std::size_t at = 2 * node * modes + k - 1;
      result.shear[at] = weight * (hessian(a, a) - hessian(b, b)) / 2;
      result.shear[at + modes] = weight * hessian(a, b);
      result.size[at] = weight * dot(a, dz);
      result.size[at + modes] = weight * dot(b, dz);
    }
  }
  return result;
}

std::vector<double> gram_matrix(const std::vector<double>& factor, int modes) {
  const int rows = static_cast<int>(factor.size()) / modes;
  const double one = 1;
  const double zero = 0;
  std::vector<double> product(static_cast<std::size_t>(modes) * modes);
  dsyrk_("U", "N", &modes, &rows, &one, factor.data(), &modes, &zero, product.data(), &modes, 1, 1);
  return product;
}

// [3][mode]
std::vector<double> least_shearing(const Factors& factors, int modes) {
  std::vector<double> shear = gram_matrix(factors.shear, modes);
  std::vector<double> size = gram_matrix(factors.size, modes);
  const int one = 1;
  const int three = 3;
  const int work_size = 64 * modes;
  const double zero = 0;
  std::vector<double> values(modes);
  std::vector<double> vectors(3 * modes);
  std::vector<double> work(work_size);
  std::vector<int> integer_work(5 * modes);
  std::vector<int> failed(modes);
  int found = 0;
  int info = 0;
  dsygvx_(&one, "V", "I", "U", &modes, shear.data(), &modes, size.data(), &modes, &zero, &zero, &one, &three,
          &zero, &found, values.data(), vectors.data(), &modes, work.data(), &work_size, integer_work.data(),
          failed.data(), &info, 1, 1, 1);
  if (info != 0) throw std::runtime_error("LAPACK's dsygvx found no rotations of a horizon");
  return vectors;
}

}  // namespace

double killing_spin(const std::vector<Patch>& patches, const SphereGrid& grid, int degree) {
  const int modes = mode_count(degree) - 1;
  const std::vector<double> potentials = least_shearing(factors(patches, grid, degree), modes);
  double squares = 0;
  for (auto first = potentials.begin(); first != potentials.end(); first += modes) {
    Series series{0};
    series.insert(series.end(), first, first + modes);
    const NodeValues z = grid.evaluate(series);
    double area = 0;
    double sum = 0;
    double sum_of_squares = 0;
    double J = 0;
    for (std::size_t node = 0; node < grid.size(); ++node) {
      const Patch& p = patches[node];
      const double dA = grid.weight(node) * p.area_element;
      area += dA;
      sum += dA * z.value[node];
      sum_of_squares += dA * z.value[node] * z.value[node];
      J += grid.weight(node) * (p.twist[0] * z.phi[node] - p.twist[1] * z.theta[node]) / (8 * pi);
    }
    // For a true rotation of period 2 pi, z is spread evenly in area between -A / 4 pi and A / 4 pi.
    const double variance = sum_of_squares / area - (sum / area) * (sum / area);
    squares += J * J * area * area / (48 * pi * pi * variance);
  }
  return std::sqrt(squares);
}

}  // namespace cttk::horizons
