#include "drivers/input/text/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

using namespace std::string_view_literals;

// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> convert(std::string& bytes, const char* from, const char* to = "UTF-8") {
  iconv_t opened = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  if (iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

// By the byte-order mark, or else by the zero byte of a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.substr(0, 4) == "\xFF\xFE\0\0"sv) return "UTF-32LE";
  if (bytes.substr(0, 4) == "\0\0\xFE\xFF"sv) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.substr(0, 2) == "\xFF\xFE" || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xFE\xFF" || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

bool is_utf8(std::string& bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; }) ||
         convert(bytes, "UTF-8", "UTF-16LE");
}

std::optional<std::string> to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return convert(bytes, encoding);
  if (is_utf8(bytes)) return bytes;
  // Line by line, so that one comment from an old editor does not spoil the accents in a path.
  std::string text;
  for (const std::string_view view : lines_of(bytes)) {
    std::string line(view);
    replace_all(line, "\xEF\xBB\xBF", "");
    std::optional<std::string> decoded = is_utf8(line) ? line : convert(line, "CP1252");
    if (!decoded) decoded = convert(line, "ISO-8859-1");
    if (!decoded) return std::nullopt;
    text += *decoded + '\n';
  }
  if (bytes.back() != '\n') text.pop_back();
  return text;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name) {
  std::optional<std::string> text = to_utf8(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw BadInput(name + ": this is not a text file, or its encoding is damaged; save it as UTF-8");
  }
  replace_all(*text, "\xEF\xBB\xBF", "");  // files that were joined have marks inside
  replace_all(*text, "\xC2\xA0", " ");     // the no-break space, from web pages and PDFs
  replace_all(*text, "\r\n", "\n");
  replace_all(*text, "\r", "\n");
  if (!text->empty() && text->back() == '\x1A') text->pop_back();  // the end-of-file mark of DOS
  return std::move(*text);
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::vector<char> chunk(mebibyte / 16);
  while (file.read(chunk.data(), static_cast<std::streamsize>(chunk.size())) || file.gcount() > 0) {
    bytes.append(chunk.data(), file.gcount());
    if (bytes.size() > max_bytes) {
      throw BadInput(fmt::format("{}: the file is too large: the limit on its size is {} MiB", path.string(),
                                 max_bytes / mebibyte));
    }
  }
  if (!file.eof()) throw BadInput(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  return decode_text(std::move(bytes), path.string());
}

std::string_view trimmed(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) text = result.append(text, done);
}

std::string excerpt(std::string_view line) {
  line = trimmed(line);
  std::size_t length = 80;
  if (line.size() <= length) return std::string(line);
  while (length > 0 && (static_cast<unsigned char>(line[length]) & 0xC0U) == 0x80) --length;
  return std::string(line.substr(0, length)) + "...";
}

}  // namespace cttk
