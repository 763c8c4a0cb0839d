#include <fmt/format.h>

#include "drivers/input/stars/star_matter.hpp"
#include "drivers/input/stars/stars.hpp"

namespace cttk::input {
namespace {

// Equal stars are found once, and share one table.
class StarFinder {
 public:
  std::shared_ptr<const IsolatedStar> operator()(const Section& table, const StarMatter& matter) {
    const std::string key = matter.central_key();
    const Entry central = table.find(key), mass = table.find("mass");
    if (central && mass) table.refuse(fmt::format("give {} or mass, not both", key));
    if (!central && !mass)
      table.refuse(fmt::format("a star needs a {} or a mass; `cttk family` lists them", key));
    const WantedStar wanted{central.positive().value_or(0), mass.positive().value_or(0)};
    if ((wanted.central > 0) == (wanted.mass > 0)) return nullptr;

    const Entry& given = central ? central : mass;
    std::shared_ptr<const ChosenStar>& chosen = found_[{matter.description, wanted.central, wanted.mass}];
    if (!chosen) {
      table.context().report.attempt(given.origin(), [&] {
        chosen = std::make_shared<const ChosenStar>(matter.family(wanted).choose());
      });
    }
    if (!chosen) return nullptr;
    for (const std::string& warning : chosen->warnings) given.warn(warning);
    return {chosen, &chosen->star};
  }

 private:
  std::map<std::tuple<std::string, double, double>, std::shared_ptr<const ChosenStar>> found_;
};

Real3 read_velocity(const Section& table) {
  const Entry entry = table.get_three("velocity", {});
  const Real3 velocity = entry.vector().value_or(Real3{});
  if (dot(velocity, velocity) < 1) return velocity;
  entry.refuse(fmt::format("the speed must be below that of light, 1, but is {:.6g}",
                           std::sqrt(dot(velocity, velocity))));
  return {};
}

}  // namespace

std::vector<ListedStar> find_stars(const std::vector<Section>& tables, const MatterInput& matter) {
  std::vector<ListedStar> listed;
  StarFinder find;
  for (const Section& table : tables) {
    if (!table) continue;
    PlacedStar star;
    star.position = table.get_three("position", {}).vector().value_or(Real3{});
    star.velocity = read_velocity(table);
    table.find("mass");
    const std::optional<StarMatter> kind = read_star_matter(table, matter);
    if (!kind || tables.size() > max_stars) continue;
    star.field = kind->field;
    if (!star.field.empty()) {
      star.phase = table.get("phase", std::int64_t{0}).real().value_or(0);
      star.antistar = table.get("antistar", false).flag().value_or(false);
    } else if (matter.fluid) {
      table.refuse("a tov star cannot be mixed with [matter.fluid]; give other matter as [matter.raw]");
    }
    star.isolated = find(table, *kind);
    if (!star.isolated) continue;
    if (!star.field.empty())
      warn_of_driven_fields(table, star.field, star.isolated->properties.central, matter);
    listed.push_back({table, std::move(star)});
  }
  return listed;
}

}  // namespace cttk::input
