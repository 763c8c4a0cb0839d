#include "drivers/output/store/derived_fields.hpp"

#include <algorithm>

#include "drivers/output/store/stored_names.hpp"

namespace cttk {
namespace {

constexpr std::size_t abar_slots = 6;
constexpr std::size_t all_slots = 10;

template <int Order>
double difference(const double* f, long stride) {
  constexpr double c1 = Order == 2 ? 1.0 / 2 : Order == 4 ? 2.0 / 3 : 3.0 / 4;
  constexpr double c2 = Order == 4 ? -1.0 / 12 : -3.0 / 20;
  double sum = c1 * (f[stride] - f[-stride]);
  if constexpr (Order >= 4) sum += c2 * (f[2 * stride] - f[-2 * stride]);
  if constexpr (Order >= 6) sum += 1.0 / 60 * (f[3 * stride] - f[-3 * stride]);
  return sum;
}

// Calls visit(n, k, j, i), where n counts the cells.
template <class Visit>
void for_each_in(const Int3& size, const Visit& visit) {
  const long width = size[0];
  for (long k = 0, row = 0; k < size[2]; ++k) {
    for (long j = 0; j < size[1]; ++j, row += width) {
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
      for (long i = 0; i < width; ++i) visit(row + i, k, j, i);
    }
  }
}

}  // namespace

struct DerivedFields::Box {
  std::size_t block;
  Int3 first, size;
};

// A field around a box, whose first cell is at `origin`.
struct DerivedFields::View {
  const double* at(long k, long j, long i) const { return origin + k * plane + j * row + i; }

  template <int Order>
  Real3 gradient(const Real3& inverse_spacing, long k, long j, long i) const {
    const double* f = at(k, j, i);
    return {inverse_spacing[0] * difference<Order>(f, 1), inverse_spacing[1] * difference<Order>(f, row),
            inverse_spacing[2] * difference<Order>(f, plane)};
  }

  const double* origin;
  long row, plane;
};

DerivedFields::DerivedFields(const SolutionFile& file, const std::vector<std::string>& names)
    : header_(file.header()), reader_(file, 0) {
  for (int axis = 0; axis < 3; ++axis) inverse_spacing_[axis] = 1 / header_.domain.spacing()[axis];
  const std::vector<std::string> all = derivable_names();
  for (const std::string& name : names) {
    slots_.push_back(std::find(all.begin(), all.end(), name) - all.begin());
    (slots_.back() < abar_slots ? wants_abar_ : wants_matter_) = true;
  }
  const auto source = [&](const std::string& name) {
    return Source{file.values(0, name), header_.parity(name)};
  };
  if (wants_abar_) W_ = {source("Wx"), source("Wy"), source("Wz")};
  if (!wants_matter_) return;
  u_ = source("u");
  for (const std::string& name : matter_names("_rest")) rest_.push_back(source(name));
  for (const std::string& name : header_.scalars) {
    const bool phantom = std::count(header_.phantoms.begin(), header_.phantoms.end(), name) > 0;
    scalars_.push_back(
        {source(stored_value_name(name)), source(stored_momentum_name(name)), phantom ? -1.0 : 1.0});
  }
}

// The stored block itself, unless the stencils reach past its ghosts.
DerivedFields::View DerivedFields::view(const Source& source, const Box& box, int reach,
                                        std::vector<double>& gathered) const {
  if (source.array == nullptr) {
    gathered.assign(box.size[0] + 2 * reach, 0);
    return {gathered.data() + reach, 0, 0};
  }
  const Int3 shape = header_.padded_block_size(0);
  bool within = true;
  for (int axis = 0; axis < 3; ++axis)
    within = within && box.first[axis] >= reach && box.first[axis] + box.size[axis] + reach <= shape[axis];
  if (within) {
    const View block{source.array + box.block * volume(shape), shape[0], long{shape[0]} * shape[1]};
    return {block.at(box.first[2], box.first[1], box.first[0]), block.row, block.plane};
  }
  const StoredLevel& level = header_.levels[0];
  const Int3 ones{1, 1, 1};
  const Int3 size = box.size + 2 * reach * ones;
  gathered.resize(volume(size));
  reader_.read(source.array, source.parity,
               level.blocks[box.block] * level.block_size + box.first - (header_.ghosts + reach) * ones, size,
               gathered.data());
  const View copy{gathered.data(), size[0], long{size[0]} * size[1]};
  return {copy.at(reach, reach, reach), copy.row, copy.plane};
}

template <int Order>
void DerivedFields::derive_abar(const Box& box, Workspace& work) const {
  const View Wx = view(W_[0], box, Order / 2, work.gathered[0]);
  const View Wy = view(W_[1], box, Order / 2, work.gathered[1]);
  const View Wz = view(W_[2], box, Order / 2, work.gathered[2]);
  const long cells = volume(box.size);
  double* A = work.results.data();
  for_each_in(box.size, [=, inverse_h = inverse_spacing_](long n, long k, long j, long i) {
    const Real3 x = Wx.gradient<Order>(inverse_h, k, j, i);
    const Real3 y = Wy.gradient<Order>(inverse_h, k, j, i);
    const Real3 z = Wz.gradient<Order>(inverse_h, k, j, i);
    const double third_of_trace = (1.0 / 3) * (2 * x[0] + 2 * y[1] + 2 * z[2]);
    A[n] = 2 * x[0] - third_of_trace;
    A[n + cells] = x[1] + y[0];
    A[n + 2 * cells] = x[2] + z[0];
    A[n + 3 * cells] = 2 * y[1] - third_of_trace;
    A[n + 4 * cells] = y[2] + z[1];
    A[n + 5 * cells] = 2 * z[2] - third_of_trace;
  });
}

template <int Order>
void DerivedFields::derive_matter(const Box& box, Workspace& work) const {
  const long cells = volume(box.size);
  double* rho = work.results.data() + abar_slots * cells;
  for (long c = 0; c < 4; ++c) {
    const View rest = view(rest_[c], box, 0, work.gathered[0]);
    for_each_in(box.size, [=](long n, long k, long j, long i) { rho[c * cells + n] = *rest.at(k, j, i); });
  }
  const View u = view(u_, box, 0, work.gathered[0]);
  for (const Scalar& scalar : scalars_) {
    const View phi = view(scalar.value, box, Order / 2, work.gathered[1]);
    const View momentum = view(scalar.momentum, box, 0, work.gathered[2]);
    for_each_in(box.size,
                [=, inverse_h = inverse_spacing_, sign = scalar.sign](long n, long k, long j, long i) {
                  const Real3 slope = phi.gradient<Order>(inverse_h, k, j, i);
                  const double Pi = *momentum.at(k, j, i);
                  const double psi = 1 + *u.at(k, j, i);
                  rho[n] += 0.5 * sign * (Pi * Pi + dot(slope, slope) / ((psi * psi) * (psi * psi)));
                  rho[n + cells] -= sign * Pi * slope[0];
                  rho[n + 2 * cells] -= sign * Pi * slope[1];
                  rho[n + 3 * cells] -= sign * Pi * slope[2];
                });
  }
}

void DerivedFields::derive(std::size_t block, const Int3& first, const Int3& size, Workspace& work) const {
  work.results.resize(std::max<std::size_t>(work.results.size(), all_slots * volume(size)));
  const auto at_order = [&](auto order) {
    if (wants_abar_) derive_abar<decltype(order)::value>({block, first, size}, work);
    if (wants_matter_) derive_matter<decltype(order)::value>({block, first, size}, work);
  };
  if (header_.order == 2) at_order(std::integral_constant<int, 2>{});
  if (header_.order == 4) at_order(std::integral_constant<int, 4>{});
  if (header_.order == 6) at_order(std::integral_constant<int, 6>{});
}

}  // namespace cttk
