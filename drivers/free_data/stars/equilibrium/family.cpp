#include "drivers/free_data/stars/equilibrium/family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

constexpr double same_value = 1e-9;  // relative
constexpr std::size_t least_members = 60;

}  // namespace

StarFamily::StarFamily(std::unique_ptr<StarCurve> curve, const WantedStar& wanted)
    : curve_(std::move(curve)), wanted_(wanted) {
  double densest = 0;
  while (const std::optional<CurvePoint> point = curve_->advance()) {
    stops_.push_back({static_cast<double>(steps_.size()), *point, 0});
    steps_.push_back(*point);
    add_turning_point(&CurvePoint::mass);
    add_turning_point(&CurvePoint::central);
    count_unstable_modes();
    densest = std::max(densest, point->central);
    if (stops_.back().unstable_modes > 1 && densest >= wanted.central && curve_->ends_in_a_spiral()) break;
    if (wanted.mass == 0 || !curve_->has_been_costly()) continue;
    const std::vector<std::size_t> found = candidates();
    if (!found.empty() && stops_[found[0]].unstable_modes == 0 &&
        stops_[found[0]].place + 1 < stops_.back().place)
      break;
  }
  if (stops_.size() < 2) throw BadInput("no star in equilibrium was found: " + curve_->ending());
}

void StarFamily::add_turning_point(Quantity quantity) {
  const std::size_t count = steps_.size();
  if (count < 3) return;
  const double rise = steps_[count - 2].*quantity - steps_[count - 3].*quantity;
  if (rise * (steps_[count - 1].*quantity - steps_[count - 2].*quantity) >= 0) return;
  const auto first = static_cast<double>(count - 3);
  const auto depth = [&](double offset) { return -rise * (curve_->at(first + offset).*quantity); };
  std::uintmax_t evaluations = 30;
  const double place = first + boost::math::tools::brent_find_minima(depth, 0.0, 2.0, 14, evaluations).first;
  const auto later = [&](const Stop& stop) { return stop.place >= place; };
  const auto next = std::find_if(stops_.begin(), stops_.end(), later);
  if (next->place > place) stops_.insert(next, {place, curve_->at(place), 0});
}

// A radial mode changes its stability at each extreme of the mass. By Poincare's criterion it becomes
// unstable if, on the way there, the chemical potential moves against the mass.
void StarFamily::count_unstable_modes() {
  int modes = 0;
  for (std::size_t n = 1; n < stops_.size(); ++n) {
    const CurvePoint &point = stops_[n].point, &before = stops_[n - 1].point;
    if ((point.mass < before.mass) != (modes % 2 == 1)) {
      const double drift = point.chemical_potential - stops_[n < 2 ? 0 : n - 2].point.chemical_potential;
      modes += modes == 0 || (point.mass - before.mass) * drift > 0 ? 1 : -1;
    }
    stops_[n].unstable_modes = modes;
    if (n == 1) stops_[0].unstable_modes = modes;
  }
}

// Whether the value lies between the stop before and this one.
bool StarFamily::reaches(Quantity quantity, double value, std::size_t stop) const {
  const double before = stops_[stop - 1].point.*quantity, here = stops_[stop].point.*quantity;
  if (std::abs(before - value) <= same_value * value) return stop == 1;
  return std::abs(here - value) <= same_value * value || (before < value) != (here < value);
}

double StarFamily::place_of(Quantity quantity, double value, std::size_t stop) const {
  const Stop &a = stops_[stop - 1], &b = stops_[stop];
  const auto miss = [&](const CurvePoint& point) {
    const double share = point.*quantity / value - 1;
    return std::abs(share) < 1e-11 ? 0 : share;
  };
  if (miss(a.point) * miss(b.point) >= 0)
    return std::abs(miss(a.point)) < std::abs(miss(b.point)) ? a.place : b.place;
  std::uintmax_t evaluations = 40;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](double place) { return miss(curve_->at(place)); }, a.place, b.place, miss(a.point), miss(b.point),
      [](double left, double right) { return right - left < 1e-9; }, evaluations);
  return (low + high) / 2;
}

// The heaviest star that stable ones lead to from here; 0 on an unstable branch.
double StarFamily::top_of_branch(std::size_t stop) const {
  double top = 0;
  for (; stop < stops_.size() && stops_[stop].unstable_modes == 0; ++stop) top = stops_[stop].point.mass;
  return top;
}

// The stops just past the wanted value. Those on the stable branch with the heaviest star come first, and
// there the heaviest, which has the lowest frequency.
std::vector<std::size_t> StarFamily::candidates() const {
  std::vector<std::size_t> found;
  for (std::size_t n = 1; n < stops_.size(); ++n) {
    if (wanted_.mass > 0 ? stops_[n].unstable_modes == 0 && reaches(&CurvePoint::mass, wanted_.mass, n)
                         : reaches(&CurvePoint::central, wanted_.central, n)) {
      found.push_back(n);
    }
  }
  const auto rank = [&](std::size_t n) { return std::pair(top_of_branch(n), stops_[n].point.mass); };
  std::stable_sort(found.begin(), found.end(),
                   [&](std::size_t a, std::size_t b) { return rank(a) > rank(b); });
  return found;
}

std::string StarFamily::why_none() const {
  const std::string key = curve_->central_key();
  const std::string ending = curve_->ending().empty() ? "" : "; " + curve_->ending();
  if (wanted_.central > 0) {
    const auto [least, most] =
        std::minmax_element(stops_.begin(), stops_.end(),
                            [](const Stop& a, const Stop& b) { return a.point.central < b.point.central; });
    return fmt::format("no star in equilibrium has this value: those found have a {} from {:.6g} to {:.6g}{}",
                       key, least->point.central, most->point.central, ending);
  }
  const Stop *heaviest = nullptr, *lightest = nullptr;
  for (const Stop& stop : stops_) {
    if (stop.unstable_modes > 0) continue;
    if (heaviest == nullptr || stop.point.mass > heaviest->point.mass) heaviest = &stop;
    if (lightest == nullptr || stop.point.mass < lightest->point.mass) lightest = &stop;
  }
  if (heaviest == nullptr || lightest == nullptr)
    return fmt::format("this matter has no stable star; give a {} to have an unstable one", key);
  if (wanted_.mass > heaviest->point.mass) {
    return fmt::format(
        "{:.8g} is above the mass of the heaviest stable star, {:.7g}, which has {} = {:.5g}{}", wanted_.mass,
        heaviest->point.mass, key, heaviest->point.central, heaviest == &stops_.back() ? ending : "");
  }
  return fmt::format(
      "no stable star of mass {:.8g} was found: the lightest has {:.7g} and the heaviest {:.7g}; "
      "`cttk family` lists them",
      wanted_.mass, lightest->point.mass, heaviest->point.mass);
}

ChosenStar StarFamily::choose() const {
  const bool by_mass = wanted_.mass > 0;
  const Quantity quantity = by_mass ? &CurvePoint::mass : &CurvePoint::central;
  const double value = by_mass ? wanted_.mass : wanted_.central;
  const std::vector<std::size_t> found = candidates();
  if (found.empty()) throw BadInput(why_none());

  ChosenStar chosen{
      curve_->star(place_of(quantity, value, found[0])), stops_[found[0]].unstable_modes == 0, {}};
  const std::string key = curve_->central_key();
  const StarProperties& properties = chosen.star.properties;
  // The heaviest star, with its central value rounded, is no cause for a warning.
  const Stop& before = stops_[found[0] - 1];
  if (!chosen.stable &&
      !(before.unstable_modes == 0 && std::abs(properties.mass / before.point.mass - 1) < 1e-6)) {
    chosen.warnings.push_back(fmt::format(
        "this star, of mass {:.6g}, lies on an unstable branch: when evolved it will collapse, disperse or "
        "migrate; `cttk family` lists the stable ones",
        properties.mass));
  }
  std::string others;
  for (std::size_t n = 1; n < found.size(); ++n) {
    const CurvePoint other = curve_->at(place_of(quantity, value, found[n]));
    others += fmt::format("{}mass = {:.7g}, {} = {:.7g} ({})", n > 1 ? "; " : "", other.mass, key,
                          other.central, stops_[found[n]].unstable_modes == 0 ? "stable" : "unstable");
  }
  if (!others.empty()) {
    chosen.warnings.push_back(
        fmt::format("several stars have this value; the one taken has mass = {:.7g}, {} = {:.7g}. Others: {}",
                    properties.mass, key, properties.central, others));
  }
  return chosen;
}

std::vector<FamilyMember> StarFamily::members() const {
  const std::size_t parts = 1 + least_members / stops_.size();
  std::vector<FamilyMember> members{{curve_->star(0).properties, stops_[0].unstable_modes == 0}};
  for (std::size_t n = 1; n < stops_.size(); ++n) {
    const double length = stops_[n].place - stops_[n - 1].place;
    for (std::size_t left = length > 0.5 ? parts : 1; left-- > 0;) {
      const double place = stops_[n].place - length * static_cast<double>(left) / static_cast<double>(parts);
      members.push_back({curve_->star(place).properties, stops_[n].unstable_modes == 0});
    }
  }
  return members;
}

}  // namespace cttk
