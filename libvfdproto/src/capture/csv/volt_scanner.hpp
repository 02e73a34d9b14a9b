#pragma once

#include "capture/analog/digitizer.hpp"
#include "capture/csv/times.hpp"

namespace vfdproto {

/// Reads plain rows of volts without splitting them. It stops at any row that it is not sure of,
/// and leaves that to the general path.
class VoltScanner {
 public:
  VoltScanner(const CsvLayout& layout, const CsvTimes& times);

  /// Returns the bytes taken. The block's times are as printed.
  std::size_t scan(std::string_view lines, AnalogBlock& block) const;

 private:
  enum class Kind { ignored, time, volts, level, zero };

  struct Cell {
    Kind kind = Kind::ignored;
    double volts_per_unit = 1;
  };

  /// Returns the start of the next row, or null.
  const char* scan_row(const char* at, Time& time, float* volts) const;
  bool scan_cell(const Cell& cell, const char*& at, Time& time, float*& volts) const;

  const CsvTimes* times_;
  std::vector<Cell> cells_;  ///< Empty if this file needs the general path throughout.
  std::size_t channels_;
  char delimiter_;
  char decimal_mark_;
};

}  // namespace vfdproto
