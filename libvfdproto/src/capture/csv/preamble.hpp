// The lines above the first row of a CSV capture: comments, settings and headings.
#pragma once

#include "capture/csv/layout.hpp"

namespace vfdproto {

/// Trimmed, and without the empty ones at the end.
Names cells_of(std::string_view line, char delimiter);
bool is_number(std::string_view cell);
bool is_level(std::string_view cell);
/// What follows `key` in a line such as "; Samplerate: 2 MHz" or "Sample Interval,4e-09".
std::optional<std::string> value_after(std::string_view line, std::string_view key);

bool is_byte_table_heading(const Names& cells);
bool is_spi_export_heading(const Names& cells);

/// Reads down to the first row, and fills in the preamble, delimiter, headings and units.
void read_csv_headings(Input& input, CsvLayout& layout);

}  // namespace vfdproto
