#include "drivers/input/import/cactus/statements.hpp"

#include "drivers/input/text/text_file.hpp"

namespace cttk::cactus {
namespace {

// Follows quotes and brackets, a character at a time.
struct Nesting {
  bool quoted = false;
  bool escaped = false;
  long brackets = 0;

  void pass(char c) {
    if (c == '"' && !escaped) quoted = !quoted;
    escaped = quoted && !escaped && c == '\\';
    if (!quoted && (c == '(' || c == '[')) ++brackets;
    if (!quoted && (c == ')' || c == ']')) --brackets;
  }
  bool open() const { return quoted || brackets > 0; }
};

bool is_operator(char c) { return std::string_view("+-*/%=<>&|").find(c) != std::string::npos; }

// In a string of several lines, such as a list of thorns, a comment may fill a line.
std::string_view without_comment(std::string_view line, Nesting& nesting) {
  if (line.substr(0, 1) == "#" && line.find('"') == std::string::npos) return {};
  std::size_t end = 0;
  while (end < line.size() && (nesting.quoted || line[end] != '#')) nesting.pass(line[end++]);
  return trimmed(line.substr(0, end));
}

// Whether a line starts as "Thorn::name =" or "$name =" does.
bool assigns(std::string_view line) {
  const std::size_t equals = line.find_first_of("=\"<>!");
  return equals != std::string::npos && equals > 0 && line[equals] == '=' && line.substr(equals, 2) != "==";
}

}  // namespace

std::vector<Statement> statements_of(std::string_view text) {
  std::vector<Statement> statements;
  Nesting nesting;
  std::size_t number = 0;
  for (const std::string_view whole_line : lines_of(text)) {
    ++number;
    const bool inside = nesting.open();
    if (!inside) nesting = {};
    const std::string_view line = without_comment(trimmed(whole_line), nesting);
    if (line.empty()) continue;
    const bool dangles =
        !statements.empty() && (is_operator(statements.back().value.back()) || is_operator(line[0]));
    if (inside || (dangles && !assigns(line))) {
      statements.back().value.append(" ").append(line);
    } else {
      statements.push_back({number, "", std::string(line)});
    }
    statements.back().closed = !nesting.open();
  }
  for (Statement& statement : statements) {
    if (!assigns(statement.value)) continue;
    const std::size_t equals = statement.value.find('=');
    statement.target = trimmed(std::string_view(statement.value).substr(0, equals));
    statement.value.erase(0, equals + 1);
  }
  return statements;
}

std::vector<std::string> list_elements(const std::string& value) {
  const std::string_view list = trimmed(value);
  if (list.size() < 2 || list.front() != '[' || list.back() != ']') return {};
  std::vector<std::string> elements(1);
  Nesting nesting;
  for (const char c : list.substr(1, list.size() - 2)) {
    nesting.pass(c);
    if (c == ',' && !nesting.open()) {
      elements.emplace_back();
    } else {
      elements.back() += c;
    }
  }
  return elements;
}

}  // namespace cttk::cactus
