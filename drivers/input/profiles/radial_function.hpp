#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace cttk {

struct RadialSamples {
  std::string file;                // for messages,
  std::vector<std::size_t> lines;  // as is the line of each sample
  std::vector<double> radii;
  std::vector<double> values;
  std::optional<double> beyond;  // the value past the last radius
};

// Interpolates at eighth order, with three continuous derivatives, on any spacing.
// Throws BadInput if the samples are too few or unsorted; the function throws it outside their range.
std::function<double(double)> radial_function(RadialSamples samples);

}  // namespace cttk
