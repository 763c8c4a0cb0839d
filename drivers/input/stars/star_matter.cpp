#include "drivers/input/stars/star_matter.hpp"

namespace cttk::input {
namespace {

enum class StarKind { boson, tov };

}  // namespace

void declare_star_fields(const Section& root, const std::vector<Section>& stars) {
  for (const Section& star : stars) {
    const Entry kind = star.find("kind");
    if (!kind.is<std::string>() || kind.text() != "boson") continue;
    const Entry field = star.get("field", std::string("phi"));
    if (!field.is<std::string>()) continue;
    const std::string name = field.text().value_or("");
    if (objection_to_name(name + "_re").empty() && !name.empty())
      root.section("matter").section("complex_fields").section(name);
  }
}

std::optional<StarMatter> read_star_matter(const Section& star, const MatterInput& matter) {
  const std::optional<StarKind> kind = star.require("kind").choice<StarKind>({"boson", "tov"});
  if (kind == StarKind::boson) return read_boson_matter(star, matter);
  if (kind == StarKind::tov) return read_fluid_matter(star, matter.newton_constant);
  for (const char* key : {"field", "central_amplitude", "phase", "antistar", "eos", "central_density"})
    star.find(key);  // whether they belong here cannot be told
  return std::nullopt;
}

}  // namespace cttk::input
