// One line of a table, cut into its fields.
#pragma once

#include <string_view>
#include <vector>

namespace cttk {

using Fields = std::vector<std::string_view>;

// The separator ' ' stands for any run of blanks. Quotes protect a separator, and are dropped.
void split_fields(std::string_view line, char separator, Fields& fields);

// A semicolon or a bar; else a comma, unless the line is like "0,25 0,0098"; else ' '.
char separator_of(std::string_view line);

// Empty if the whole line is a comment.
std::string_view without_comment(std::string_view line);

// With a decimal point or a decimal comma.
std::size_t count_numbers(const Fields& fields);

// Without the empty fields at the end.
std::size_t filled_width(const Fields& fields);

}  // namespace cttk
