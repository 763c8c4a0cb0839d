#include "drivers/formula/nearest_name.hpp"

#include <algorithm>
#include <numeric>

namespace cttk {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours count one each.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string text) {
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return text;
}

std::string suggestion(const std::string& name, const std::vector<std::string>& known) {
  const std::string typed = lower_case(name.substr(0, 100));
  const std::string* nearest = nullptr;
  std::size_t least = typed.size() + 1;
  for (const std::string& candidate : known) {
    const std::string meant = lower_case(candidate.substr(0, 100));
    const std::size_t distance = edit_distance(typed, meant);
    const std::size_t shorter = std::min(typed.size(), meant.size());
    const bool part =
        shorter >= 3 && (meant.find(typed) != std::string::npos || typed.find(meant) != std::string::npos);
    const bool near = 5 * distance <= 2 * std::max(typed.size(), meant.size());
    if ((near || part) && (nearest == nullptr || distance < least)) {
      nearest = &candidate;
      least = distance;
    }
  }
  return nearest != nullptr ? "; did you mean '" + *nearest + "'?" : "";
}

}  // namespace cttk
