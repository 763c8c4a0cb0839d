#include "drivers/formula/operations.hpp"

#include "drivers/formula/vector_math.hpp"

namespace cttk::formula {
namespace {

template <class Function>
Operation unary(Function f) {
  return {1, [f](const Operands& in, std::size_t points, std::size_t rows, double* __restrict__ out) {
            const double* a = in[0].data;
            for (std::size_t n = 0; n < points * rows; ++n) out[n] = f(a[n]);
          }};
}

// With a loop of unit stride for each shape of the operands, so that it vectorises.
template <class Function>
Operation binary(Function f) {
  return {2, [f](const Operands& in, std::size_t points, std::size_t rows, double* __restrict__ out) {
            const auto is_flat = [points](const Operand& a) {
              return a.row_stride == a.point_stride * points;
            };
            if (is_flat(in[0]) && is_flat(in[1])) {
              points *= rows;
              rows = 1;
            }
            for (std::size_t j = 0; j < rows; ++j, out += points) {
              const double* a = in[0].data + j * in[0].row_stride;
              const double* b = in[1].data + j * in[1].row_stride;
              if (in[0].point_stride == 0) {
                for (std::size_t i = 0; i < points; ++i) out[i] = f(*a, b[i]);
              } else if (in[1].point_stride == 0) {
                for (std::size_t i = 0; i < points; ++i) out[i] = f(a[i], *b);
              } else {
                for (std::size_t i = 0; i < points; ++i) out[i] = f(a[i], b[i]);
              }
            }
          }};
}

void choose(const Operands& in, std::size_t points, std::size_t rows, double* out) {
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < points; ++i) {
      const double yes = in[1].at(i, j), no = in[2].at(i, j);
      out[j * points + i] = in[0].at(i, j) != 0 ? yes : no;
    }
  }
}

}  // namespace

const Operation& operator_named(const std::string& symbol) {
  static const std::map<std::string, Operation> operators{
      {"+", binary(std::plus<>())},
      {"-", binary(std::minus<>())},
      {"*", binary(std::multiplies<>())},
      {"/", binary(std::divides<>())},
      {"^", binary([](double a, double b) { return std::pow(a, b); })},
      {"<", binary(std::less<>())},
      {">", binary(std::greater<>())},
      {"<=", binary(std::less_equal<>())},
      {">=", binary(std::greater_equal<>())},
      {"==", binary(std::equal_to<>())},
      {"!=", binary(std::not_equal_to<>())},
      {"&&", binary([](double a, double b) { return a != 0 && b != 0; })},
      {"||", binary([](double a, double b) { return a != 0 || b != 0; })},
      {"neg", unary(std::negate<>())},
      {"?", {3, choose}},
  };
  return operators.at(symbol);
}

const std::map<std::string, Operation>& built_in_functions() {
  static const std::map<std::string, Operation> functions{
      {"sin", unary([](double a) { return std::sin(a); })},
      {"cos", unary([](double a) { return std::cos(a); })},
      {"tan", unary([](double a) { return std::tan(a); })},
      {"asin", unary([](double a) { return std::asin(a); })},
      {"acos", unary([](double a) { return std::acos(a); })},
      {"atan", unary([](double a) { return std::atan(a); })},
      {"sinh", unary([](double a) { return std::sinh(a); })},
      {"cosh", unary([](double a) { return std::cosh(a); })},
      {"tanh", unary([](double a) { return std::tanh(a); })},
      {"sech", unary([](double a) { return 1 / std::cosh(a); })},
      {"asinh", unary([](double a) { return std::asinh(a); })},
      {"acosh", unary([](double a) { return std::acosh(a); })},
      {"atanh", unary([](double a) { return std::atanh(a); })},
      {"exp", unary([](double a) { return std::exp(a); })},
      {"log", unary([](double a) { return std::log(a); })},
      {"ln", unary([](double a) { return std::log(a); })},
      {"log2", unary([](double a) { return std::log2(a); })},
      {"log10", unary([](double a) { return std::log10(a); })},
      {"sqrt", unary([](double a) { return std::sqrt(a); })},
      {"abs", unary([](double a) { return std::abs(a); })},
      {"erf", unary([](double a) { return std::erf(a); })},
      {"erfc", unary([](double a) { return std::erfc(a); })},
      {"floor", unary([](double a) { return std::floor(a); })},
      {"ceil", unary([](double a) { return std::ceil(a); })},
      {"atan2", binary([](double a, double b) { return std::atan2(a, b); })},
      {"pow", operator_named("^")},
      // These three pass a NaN on, so that it is reported.
      {"sign", unary([](double a) { return a > 0 ? 1 : (a < 0 ? -1 : a); })},
      {"min", binary([](double a, double b) { return a < b || std::isnan(a) ? a : b; })},
      {"max", binary([](double a, double b) { return a > b || std::isnan(a) ? a : b; })},
  };
  return functions;
}

Operation guarded_lookup(const std::function<double(double)>& table) {
  return binary([table](double argument, double wanted) { return wanted != 0 ? table(argument) : 0; });
}

}  // namespace cttk::formula
