#include "drivers/output/export/sample_csv.hpp"

#include <algorithm>
#include <charconv>

#include "core/parallel/errors.hpp"
#include "drivers/output/export/sampler.hpp"
#include "drivers/output/store/folding.hpp"

namespace cttk {
namespace {

constexpr std::size_t longest_number = 32;

std::string quoted_if_needed(const std::string& name) {
  if (name.find_first_of(",\"\r\n") == std::string::npos) return name;
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

// Returns the end of the number and its comma.
char* append_number(char* text, double value) {
  if (value == 0) {
    *text++ = '0';
  } else {
    text = std::to_chars(text, text + longest_number, value, std::chars_format::general, 17).ptr;
  }
  *text++ = ',';
  return text;
}

void require_inside(const Domain& domain, const std::vector<Real3>& points) {
  for (std::size_t n = 0; n < points.size(); ++n) {
    try {
      fold(domain, points[n]);
    } catch (const BadInput& error) {
      throw BadInput("point " + std::to_string(n + 1) + " of the list: " + error.what());
    }
  }
}

}  // namespace

void write_samples(const std::filesystem::path& solution, const std::vector<Real3>& points,
                   std::ostream& out) {
  const Sampler sampler(solution);
  require_inside(sampler.file().header().domain, points);

  out << "x,y,z";
  for (const std::string& name : sampler.columns()) out << ',' << quoted_if_needed(name);
  out << '\n';

  constexpr std::size_t batch_size = std::size_t{1} << 18;
  const std::size_t width = sampler.columns().size();
  std::vector<double> rows(std::min(batch_size, points.size()) * width);
  std::string line((3 + width) * longest_number, ' ');
  for (std::size_t start = 0; start < points.size() && out; start += batch_size) {
    const std::size_t count = std::min(batch_size, points.size() - start);
    sampler.evaluate(&points[start], count, rows.data());
    for (std::size_t n = 0; n < count; ++n) {
      char* end = line.data();
      for (const double x : points[start + n].v) end = append_number(end, x);
      for (std::size_t c = 0; c < width; ++c) end = append_number(end, rows[n * width + c]);
      end[-1] = '\n';
      out.write(line.data(), end - line.data());
    }
  }
  if (!out.flush())
    throw std::runtime_error("cannot write the samples: the disk is full or the output is closed");
}

}  // namespace cttk
