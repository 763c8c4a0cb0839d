// The one place where users' text files are read and decoded.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace cttk {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

// From UTF-8, UTF-16, UTF-32 or a Western code page to UTF-8 with "\n" line ends and no byte-order mark.
// Throws BadInput, which calls the file `name`, if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& name);

// Throws BadInput if the file cannot be read or is larger than `max_bytes`. Pipes work too.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

std::string_view trimmed(std::string_view text);
std::vector<std::string_view> lines_of(std::string_view text);
void replace_all(std::string& text, std::string_view from, std::string_view to);

// At most 80 bytes of a line, for a message.
std::string excerpt(std::string_view line);

}  // namespace cttk
