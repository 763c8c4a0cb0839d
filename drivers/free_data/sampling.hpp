// From the run file's profiles to fields. This is the only place where formulas meet the mesh.
#pragma once

#include "drivers/free_data/discretisation.hpp"
#include "drivers/free_data/pieces.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/input/profiles/formula_of_position.hpp"

namespace cttk {

// Throws BadInput with the place if a value is NaN or infinite.
void require_finite(const std::vector<double>& values, const PointGrid& points, const std::string& origin);

// Stores values(level, block), one component after another, in each block, on the host's threads. Collective.
void fill_from_host(const Mesh& mesh, const MeshField<double>& field,
                    const std::function<std::vector<double>(int level, int block)>& values);

// Fills a ghosted field's first component, and warns if the mesh does not resolve it. Collective.
void sample(const Discretisation& grid, const Input& input, const Parity& parity,
            const MeshField<double>& field, Report& report);

// The same for the components of a vector or a tensor, which are sampled together and judged on one scale.
void sample(const Discretisation& grid, const std::vector<Input>& inputs, const std::vector<Parity>& parities,
            const MeshField<double>& field, Report& report);

// Adds a formula of `fields` and of position to `sum`. Collective.
void add_formula(const Mesh& mesh, const FormulaOfPosition& formula, const std::string& origin,
                 const std::vector<MeshField<double>>& fields, const MeshField<double>& sum);

}  // namespace cttk
