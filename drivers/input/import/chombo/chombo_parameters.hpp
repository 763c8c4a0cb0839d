// A file in the syntax of Chombo's ParmParse: "key = value value ...", with comments after #.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "drivers/input/settings/report.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::grtresna {

struct Definition {
  std::string key;
  std::vector<std::string> words;
  std::size_t line = 0;
  bool taken = false;
};

// A finite number, or true or false as 1 or 0.
std::optional<double> number_in(const std::string& word);

// Each getter marks its key as taken. After a mistake, which it records, it returns a harmless value.
// A key without a fallback is required.
class ChomboParameters {
 public:
  ChomboParameters(const std::string& text, std::string name);

  bool has(const std::string& key) const { return index_of_.count(key) > 0; }
  bool has_any(const std::vector<std::string>& keys) const;
  std::size_t word_count(const std::string& key) const;  // 0 if absent
  double real(const std::string& key, std::optional<double> fallback);
  int integer(const std::string& key, std::optional<int> fallback, int least, int most);
  Real3 vector(const std::string& key);  // zero if absent
  Int3 integers(const std::string& key, std::optional<int> fallback, int least, int most);
  std::optional<std::string> word(const std::string& key);

  // In the order of the file.
  std::vector<Definition> not_taken() const;

  void refuse(const std::string& key, const std::string& cause);
  void warn(const std::string& key, const std::string& cause) { report_.warn(origin(key), cause); }
  const std::vector<std::string>& warnings() const { return report_.warnings(); }
  void throw_if_refused() const { report_.throw_if_refused(); }

 private:
  void read_line(std::string_view line, std::size_t number);
  void warn_of_replaced_values();
  std::string origin(const std::string& key) const;
  const Definition* take(const std::string& key, bool required);
  std::vector<double> numbers(const std::string& key, std::size_t count, std::optional<double> fallback);
  int whole(const std::string& key, double value, int least, int most);

  std::string name_;
  std::vector<Definition> definitions_;
  std::map<std::string, std::size_t> index_of_;  // the last definition of a key counts
  std::set<std::string> refused_;                // each is named once
  input::Report report_;
};

}  // namespace cttk::grtresna
