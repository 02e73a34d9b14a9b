#include "io/csv.hpp"

#include <algorithm>
#include "base/strings.hpp"
#include "vfdproto/text.hpp"

namespace vfdproto {
namespace {

/// Also true for text that only looks guarded, so that guarding can always be undone.
bool needs_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && contains(std::string_view("=+-@\t\r"), text[first]);
}

}  // namespace

bool CsvCells::split(std::string_view line, char delimiter) {
  cells_.clear();
  unquoted_.clear();
  unquoted_.reserve(line.size());  // Cells point into it, so it must not move.
  for (;;) {
    while (line.starts_with(' ')) line.remove_prefix(1);
    const bool quoted = line.starts_with('"');
    const std::size_t start = unquoted_.size();
    while (line.starts_with('"')) {
      const std::size_t close = line.find('"', 1);
      if (close == std::string_view::npos) return false;
      unquoted_ += line.substr(1, close - 1);
      line.remove_prefix(close + 1);
      if (line.starts_with('"')) unquoted_ += '"';
    }
    const std::size_t end = line.find(delimiter);
    const std::string_view bare = trim(line.substr(0, end));
    if (quoted) unquoted_ += bare;
    cells_.push_back(quoted ? std::string_view(unquoted_).substr(start) : bare);
    if (end == std::string_view::npos) return true;
    line.remove_prefix(end + 1);
  }
}

std::size_t CsvCells::filled() const {
  std::size_t count = cells_.size();
  while (count > 0 && cells_[count - 1].empty()) --count;
  return count;
}

void CsvCells::join_first_two() {
  joined_.assign(cells_[0]).append(".").append(cells_[1]);
  cells_.erase(cells_.begin());
  cells_[0] = joined_;
}

char guess_delimiter(std::string_view line) {
  std::string bare;
  bool quoted = false;
  for (const char c : trim(line)) {
    if (c == '"') quoted = !quoted;
    if (!quoted) bare += c;
  }
  for (const char delimiter : {';', '\t', '|', ',', ' '}) {
    if (contains(bare, delimiter)) return delimiter;
  }
  return ',';
}

std::string csv_cell(std::string_view text) {
  std::string cell = needs_guard(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
  if (std::any_of(cell.begin(), cell.end(),
                  [](char c) { return c != '\t' && (c < ' ' || c > '~'); }))
    cell = printable(cell);
  const bool plain = text.find_first_of(",;\t\"") == std::string_view::npos && trim(text) == text;
  return plain ? cell : '"' + cell + '"';
}

std::string_view without_formula_guard(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace vfdproto
