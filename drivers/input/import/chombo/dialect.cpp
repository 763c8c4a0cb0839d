#include "drivers/input/import/chombo/dialect.hpp"

namespace cttk::grtresna {

Dialect dialect_of(const ChomboParameters& file) {
  if (file.has_any({"dphi", "dpi", "regularised_part_psi", "use_compact_Vi_ansatz"}))
    return Dialect::grtresna;
  bool numbers = false, vectors = false;
  for (const std::string hole : {"bh1_", "bh2_"}) {
    for (const char* key : {"offset", "momentum", "spin"}) {
      numbers =
          numbers || file.word_count(hole + key) == 1 || file.has_any({hole + key + "_x", hole + key + "_y"});
      vectors = vectors || file.word_count(hole + key) > 1;
    }
  }
  if (!vectors && (numbers || file.has_any({"bc_lo", "bc_hi"}))) return Dialect::early;
  const bool predecessor = file.has_any(
      {"psi_reg", "psi_0", "pot_mu", "pot_Lambda", "phi_wavelength", "pi_wavelength", "phi_kappa"});
  return predecessor ? Dialect::late : Dialect::grtresna;
}

}  // namespace cttk::grtresna
