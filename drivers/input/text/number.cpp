#include "drivers/input/text/number.hpp"

#include <charconv>
#include <limits>
#include <string>

#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

std::optional<double> parse_c_number(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size() || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc()) return value;
  // Beyond double precision, as in the far tail of a profile from Mathematica.
  const bool tiny = text.find('-', 1) != std::string_view::npos;
  return tiny ? 0 : std::numeric_limits<double>::infinity();
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (const auto value = parse_c_number(text)) return value;
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto numerator = parse_c_number(text.substr(0, slash));
    const auto denominator = parse_c_number(text.substr(slash + 1));
    return numerator && denominator ? std::optional(*numerator / *denominator) : std::nullopt;
  }
  std::string spelled(text);
  if (const std::size_t mark = spelled.find('`'); mark != std::string::npos) {
    spelled.erase(mark, spelled.find_first_not_of("`.0123456789", mark) - mark);
  }
  for (const char* exponent : {"*^", "D", "d"}) replace_all(spelled, exponent, "e");
  replace_all(spelled, "\xE2\x88\x92", "-");  // the typographic minus
  return parse_c_number(spelled);
}

std::optional<double> parse_number_with_commas(std::string_view text) {
  constexpr std::size_t none = std::string_view::npos;
  if (text.find(',') == none) return std::nullopt;
  const std::size_t last = text.find_last_of(".,");
  const auto is_digit = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  if (!is_digit(last - 1) || !is_digit(last + 1)) return std::nullopt;
  std::string whole(text.substr(0, last));
  if (whole.find_first_of(".,") != none) {
    const char other = text[last] == ',' ? '.' : ',';
    if (!has_groups_of_thousands(whole, other)) return std::nullopt;
    replace_all(whole, {&other, 1}, "");
  }
  return parse_number(whole.append(".").append(text.substr(last + 1)));
}

bool has_groups_of_thousands(std::string_view text, char mark) {
  const std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos || text[first] == '0') return false;
  if (first > 0 && text[first - 1] == mark) return false;
  text.remove_prefix(first);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool good = (text.size() - at) % 4 == 0 ? text[at] == mark : text[at] >= '0' && text[at] <= '9';
    if (!good) return false;
  }
  return text.size() > 4;
}

}  // namespace cttk
