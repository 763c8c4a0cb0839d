#include "drivers/input/import/chombo/chombo_parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/number.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::grtresna {
namespace {

// An equals sign is a word of its own, and quotes hold a word together.
std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words;
  for (line = trimmed(line); !line.empty() && line[0] != '#'; line = trimmed(line)) {
    const bool quoted = line[0] == '"';
    if (quoted) line.remove_prefix(1);
    const std::size_t end = quoted ? line.find('"') : std::max<std::size_t>(line.find_first_of(" \t=#"), 1);
    words.emplace_back(line.substr(0, !quoted && line[0] == '=' ? 1 : end));
    line.remove_prefix(std::min(words.back().size() + (quoted ? 1 : 0), line.size()));
  }
  return words;
}

}  // namespace

std::optional<double> number_in(const std::string& word) {
  if (lower_case(word) == "true") return 1;
  if (lower_case(word) == "false") return 0;
  const std::optional<double> value = parse_number(word);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

ChomboParameters::ChomboParameters(const std::string& text, std::string name) : name_(std::move(name)) {
  std::size_t number = 0;
  for (const std::string_view line : lines_of(text)) read_line(line, ++number);
  warn_of_replaced_values();
}

void ChomboParameters::warn_of_replaced_values() {
  for (const Definition& earlier : definitions_) {
    if (earlier.words == definitions_[index_of_.at(earlier.key)].words) continue;
    warn(earlier.key, fmt::format("replaces the value '{}' of line {}",
                                  excerpt(fmt::format("{}", fmt::join(earlier.words, " "))), earlier.line));
  }
}

// Numbers may run on over several lines. Other text is a title if it comes before the first key.
void ChomboParameters::read_line(std::string_view line, std::size_t number) {
  const std::vector<std::string> words = words_of(line);
  const bool defines = words.size() > 1 && words[1] == "=";
  if (words.empty()) return;
  if (!defines && definitions_.empty()) {
    const bool assigns = std::find(words.begin(), words.end(), "=") != words.end();
    if (assigns || (words.size() > 1 && std::all_of(words.begin() + 1, words.end(), number_in))) {
      report_.warn(fmt::format("{}:{}", name_, number),
                   fmt::format("'{}' is not key = value, and is taken for a title", excerpt(line)));
    }
    return;
  }
  if (!defines && !number_in(words[0]) && !definitions_.back().words.empty()) {
    report_.refuse(fmt::format("{}:{}", name_, number),
                   fmt::format("'{}' is not key = value", excerpt(line)));
    return;
  }
  for (std::size_t n = 0; n < words.size(); ++n) {
    if (n + 1 < words.size() && words[n + 1] == "=") {
      index_of_[words[n]] = definitions_.size();
      definitions_.push_back({words[n++], {}, number});
    } else {
      definitions_.back().words.push_back(words[n]);
    }
  }
}

bool ChomboParameters::has_any(const std::vector<std::string>& keys) const {
  return std::any_of(keys.begin(), keys.end(), [&](const std::string& key) { return has(key); });
}

std::size_t ChomboParameters::word_count(const std::string& key) const {
  return has(key) ? definitions_[index_of_.at(key)].words.size() : 0;
}

std::string ChomboParameters::origin(const std::string& key) const {
  const std::string line = has(key) ? fmt::format(":{}", definitions_[index_of_.at(key)].line) : "";
  return fmt::format("{}{}: {}", name_, line, excerpt(key));
}

void ChomboParameters::refuse(const std::string& key, const std::string& cause) {
  if (refused_.insert(key).second) report_.refuse(origin(key), cause);
}

const Definition* ChomboParameters::take(const std::string& key, bool required) {
  if (!has(key)) {
    if (required) refuse(key, "this key is required, but missing");
    return nullptr;
  }
  Definition& definition = definitions_[index_of_.at(key)];
  definition.taken = true;
  return &definition;
}

std::vector<double> ChomboParameters::numbers(const std::string& key, std::size_t count,
                                              std::optional<double> fallback) {
  std::vector<double> values(count, fallback.value_or(1));
  const Definition* definition = take(key, !fallback);
  if (definition == nullptr) return values;
  const std::vector<std::string>& words = definition->words;
  if (words.size() == count && std::all_of(words.begin(), words.end(), number_in)) {
    std::transform(words.begin(), words.end(), values.begin(),
                   [](const auto& word) { return *number_in(word); });
    return values;
  }
  const std::string given = excerpt(fmt::format("{}", fmt::join(words, " ")));
  refuse(key, fmt::format("must be {}, not '{}'{}", count == 1 ? "one finite number" : "three finite numbers",
                          given,
                          given.find(',') != std::string::npos
                              ? "; write a decimal comma as a point, and spaces between numbers"
                              : ""));
  return values;
}

int ChomboParameters::whole(const std::string& key, double value, int least, int most) {
  if (value == std::floor(value) && value >= least && value <= most) return static_cast<int>(value);
  refuse(key, fmt::format("must be a whole number from {} to {}, not {}", least, most, value));
  return least;
}

double ChomboParameters::real(const std::string& key, std::optional<double> fallback) {
  return numbers(key, 1, fallback)[0];
}

int ChomboParameters::integer(const std::string& key, std::optional<int> fallback, int least, int most) {
  return whole(key, real(key, fallback), least, most);
}

Real3 ChomboParameters::vector(const std::string& key) {
  const std::vector<double> values = numbers(key, 3, 0);
  return {values[0], values[1], values[2]};
}

Int3 ChomboParameters::integers(const std::string& key, std::optional<int> fallback, int least, int most) {
  const bool one_for_all = word_count(key) == 1;
  std::vector<int> values;
  for (const double value : numbers(key, one_for_all ? 1 : 3, fallback))
    values.push_back(whole(key, value, least, most));
  return {values.front(), values[values.size() / 2], values.back()};
}

std::optional<std::string> ChomboParameters::word(const std::string& key) {
  const Definition* definition = take(key, false);
  if (definition == nullptr) return std::nullopt;
  return fmt::format("{}", fmt::join(definition->words, " "));
}

std::vector<Definition> ChomboParameters::not_taken() const {
  std::vector<Definition> left;
  for (std::size_t n = 0; n < definitions_.size(); ++n) {
    if (!definitions_[n].taken && index_of_.at(definitions_[n].key) == n) left.push_back(definitions_[n]);
  }
  return left;
}

}  // namespace cttk::grtresna
