// The stars of one kind of matter form a curve, from the lightest inwards. Which of them are stable, and
// which has a given mass or central value, is found in the same way for every kind.
#pragma once

#include <memory>
#include <string>

#include "drivers/free_data/stars/isolated_star.hpp"

namespace cttk {

struct CurvePoint {
  double central = 0;
  double mass = 0;
  double chemical_potential = 0;  // d mass / d charge, up to a positive factor
};

// A place on the curve counts steps from its start, and need not be whole.
class StarCurve {
 public:
  virtual ~StarCurve() = default;

  // The first star, then one step further each time; nothing at the curve's end.
  virtual std::optional<CurvePoint> advance() = 0;
  virtual CurvePoint at(double place) const = 0;
  virtual IsolatedStar star(double place) const = 0;

  // False if a stable branch may follow one with two unstable modes, as neutron stars follow white dwarfs.
  virtual bool ends_in_a_spiral() const { return true; }

  // If so, the search for further stars with the wanted mass is given up.
  virtual bool has_been_costly() const { return false; }

  // For messages: the key of the central value, and why the curve has ended, if it has.
  virtual std::string central_key() const = 0;
  virtual std::string ending() const = 0;
};

// One of the two is positive, or neither if no star in particular is wanted.
struct WantedStar {
  double central = 0;
  double mass = 0;
};

struct FamilyMember {
  StarProperties properties;
  bool stable = true;
};

struct ChosenStar {
  IsolatedStar star;
  bool stable = true;
  std::vector<std::string> warnings;
};

class StarFamily {
 public:
  // Follows the curve until two radial modes are unstable, and further if the wanted central value lies
  // there.
  StarFamily(std::unique_ptr<StarCurve> curve, const WantedStar& wanted);

  // Throws BadInput, with the heaviest mass or the range of central values, if there is no such star.
  ChosenStar choose() const;

  // Stars along the whole curve, with those at which the stability changes.
  std::vector<FamilyMember> members() const;

 private:
  struct Stop {
    double place;
    CurvePoint point;
    int unstable_modes;  // between the stop before and this one
  };
  using Quantity = double CurvePoint::*;

  void add_turning_point(Quantity quantity);
  void count_unstable_modes();
  bool reaches(Quantity quantity, double value, std::size_t stop) const;
  std::vector<std::size_t> candidates() const;
  double place_of(Quantity quantity, double value, std::size_t stop) const;
  double top_of_branch(std::size_t stop) const;
  std::string why_none() const;

  std::unique_ptr<StarCurve> curve_;
  WantedStar wanted_;
  std::vector<CurvePoint> steps_;
  std::vector<Stop> stops_;  // the steps, and the extremes of the mass and the central value between them
};

}  // namespace cttk
