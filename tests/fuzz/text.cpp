#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const std::string text = decode_text(bytes, "text");
  expect(text.find_first_of(std::string("\r\0\xFE\xFF", 4)) == std::string::npos, "the text is plain UTF-8");
  for (const std::string_view line : lines_of(text))
    expect(excerpt(line).size() <= 83, "an excerpt is short");
}
