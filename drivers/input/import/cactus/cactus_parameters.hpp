// A Cactus parameter file, with its variables and arithmetic worked out.
#pragma once

#include <map>
#include <optional>

#include "drivers/input/import/cactus/expression.hpp"
#include "drivers/input/import/cactus/statements.hpp"
#include "drivers/input/settings/report.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::cactus {

// Keys are "thorn::name" in any capitals; CarpetX's thorns, such as TwoPuncturesX, count as the older ones.
// A value that cannot be worked out is a mistake only if it is asked for. Each getter marks its key as taken,
// and after a mistake, which it records, returns the fallback.
class CactusParameters {
 public:
  CactusParameters(const std::string& text, std::string name);

  bool has(const std::string& key) const;
  double real(const std::string& key, double fallback);
  Real3 vector(const std::string& key);  // zero where absent
  bool flag(const std::string& key, bool fallback);
  std::string word(const std::string& key, const std::string& fallback);  // in lower case
  void pass_over(const std::string& key);

  // The keys that are not taken and whose thorn starts so, in lower case.
  std::vector<std::string> not_taken(const std::string& start) const;

  void refuse(const std::string& key, const std::string& cause) { report_.refuse(origin(key), cause); }
  void warn(const std::string& key, const std::string& cause) { report_.warn(origin(key), cause); }
  const input::Report& report() const { return report_; }

 private:
  struct Assignment {
    std::size_t line = 0;
    std::string spelling;
    std::optional<Value> value{};
    std::string failure{};  // why there is no value
    std::size_t contradicted_line = 0;
    bool taken = false;
  };

  void read(const Statement& statement);
  void assign(const std::string& key, Assignment assignment, const std::string& expression);
  Value look_up(const std::string& name) const;
  std::optional<Value> take(const std::string& key);
  std::string origin(const std::string& key) const;

  std::string name_;
  std::map<std::string, Assignment> assignments_;
  input::Report report_;
};

}  // namespace cttk::cactus
