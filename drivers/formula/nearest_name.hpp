#pragma once

#include <string>
#include <vector>

namespace cttk {

// ASCII letters only, so that the locale changes nothing.
std::string lower_case(std::string text);

// "; did you mean 'NAME'?" for the known name nearest to `name`, or nothing if none is near.
std::string suggestion(const std::string& name, const std::vector<std::string>& known);

}  // namespace cttk
