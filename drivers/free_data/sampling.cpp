#include "drivers/free_data/sampling.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/free_data/resolution.hpp"

namespace cttk {
namespace {

void require_finite_at(const PointGrid& points, const double* values, const std::string& origin) {
  if (all_finite(values, points.size())) return;
  const double* bad =
      std::find_if(values, values + points.size(), [](double v) { return !std::isfinite(v); });
  std::size_t n = bad - values;
  Real3 x{};
  for (int axis = 0; axis < 3; ++axis) {
    x[axis] = points.axes[axis][n % points.axes[axis].size()];
    n /= points.axes[axis].size();
  }
  throw BadInput(fmt::format("{}: the value at {} is {}", origin, to_text(x),
                             std::isnan(*bad) ? "NaN (not a number)" : "infinite, not a finite number"));
}

// Calls work(level, that level of the field on the host), and makes its errors those of all ranks.
void change_on_host(const Mesh& mesh, const MeshField<double>& field,
                    const std::function<void(int, const HostMirror&)>& work) {
  mesh.comm().agree([&] {
    for (int l = 0; l < mesh.levels(); ++l) {
      const HostMirror host(field[l]);
      work(l, host);
      host.copy_back();
    }
  });
}

}  // namespace

void require_finite(const std::vector<double>& values, const PointGrid& points, const std::string& origin) {
  require_finite_at(points, values.data(), origin);
}

void fill_from_host(const Mesh& mesh, const MeshField<double>& field,
                    const std::function<std::vector<double>(int level, int block)>& values) {
  change_on_host(mesh, field, [&](int l, const HostMirror& host) {
    for_each_piece(mesh[l], Pieces::whole_blocks, 0, [&](const Piece& piece, double*) {
      const std::vector<double> all = values(l, piece.block);
      const std::size_t cells = piece.points.size();
      for (std::size_t c = 0; c * cells < all.size(); ++c)
        write_rows(&all[c * cells], piece.rows_in(host, static_cast<int>(c)));
    });
  });
}

void sample(const Discretisation& grid, const Input& input, const Parity& parity,
            const MeshField<double>& field, Report& report) {
  sample(grid, std::vector{input}, std::vector{parity}, field, report);
}

void sample(const Discretisation& grid, const std::vector<Input>& inputs, const std::vector<Parity>& parities,
            const MeshField<double>& field, Report& report) {
  const bool pointwise = std::all_of(inputs.begin(), inputs.end(),
                                     [](const Input& input) { return input.profile->is_pointwise(); });
  change_on_host(grid.mesh(), field, [&](int l, const HostMirror& host) {
    const auto fill = [&](const Piece& piece, double* values) {
      for (std::size_t c = 0; c < inputs.size(); ++c) {
        inputs[c].profile->fill(piece.points, values);
        require_finite_at(piece.points, values, inputs[c].origin);
        write_rows(values, piece.rows_in(host, static_cast<int>(c)));
      }
    };
    for_each_piece(grid.mesh()[l], pointwise ? Pieces::small : Pieces::whole_blocks, 1, fill);
  });
  grid.fill_ghosts(field, parities);
  if (!inputs[0].profile->has_own_refinement()) warn_if_unresolved(grid.mesh(), field, inputs, report);
}

void add_formula(const Mesh& mesh, const FormulaOfPosition& formula, const std::string& origin,
                 const std::vector<MeshField<double>>& fields, const MeshField<double>& sum) {
  change_on_host(mesh, sum, [&](int l, const HostMirror& host) {
    std::vector<HostMirror> variables;
    variables.reserve(fields.size());
    for (const MeshField<double>& field : fields) variables.emplace_back(field[l]);
    const auto add = [&](const Piece& piece, double* results) {
      std::vector<const double*> columns(variables.size());
      for (std::size_t f = 0; f < variables.size(); ++f) {
        double* column = results + (f + 1) * piece.points.size();
        read_rows(piece.rows_in(variables[f]), column);
        columns[f] = column;
      }
      formula.evaluate(columns, piece.points, results);
      require_finite_at(piece.points, results, origin);
      add_to_rows(results, piece.rows_in(host));
    };
    for_each_piece(mesh[l], formula.data.empty() ? Pieces::small : Pieces::whole_blocks,
                   static_cast<int>(fields.size()) + 1, add);
  });
}

}  // namespace cttk
