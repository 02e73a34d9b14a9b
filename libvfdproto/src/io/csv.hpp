#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vfdproto {

/// Splits lines into trimmed, unquoted cells, and reuses its memory from line to line.
class CsvCells {
 public:
  /// A space as `delimiter` stands for any run of spaces. False if a quote is left open.
  bool split(std::string_view line, char delimiter);

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  /// The size without trailing empty cells.
  [[nodiscard]] std::size_t filled() const;
  /// Empty past the last cell.
  std::string_view operator[](std::size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  /// Rejoins a number that a decimal comma split over the first two cells.
  void join_first_two();

 private:
  std::vector<std::string_view> cells_;
  std::string unquoted_;
  std::string joined_;
};

/// The likeliest delimiter of a line. A comma comes last because it may be a decimal mark.
char guess_delimiter(std::string_view line);

/// `text` as one cell. A leading apostrophe keeps a spreadsheet from running it as a formula.
std::string csv_cell(std::string_view text);
/// Takes that apostrophe off again.
std::string_view without_formula_guard(std::string_view cell);

}  // namespace vfdproto
