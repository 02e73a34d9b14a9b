// The ways in which oscilloscopes' CSV files differ from a plain table.
#pragma once

#include "capture/csv/layout.hpp"

namespace vfdproto {

/// How many volts one of "V", "mV", "(Volt)" and the like is.
std::optional<double> volts_per(std::string_view unit);

struct VoltHeading {
  std::string channel;
  double volts_per_unit;
};

/// Takes apart "CH1(mV)", "CH1V", "CH1_Voltage(mV)" and "0 (Unit: V)".
std::optional<VoltHeading> parse_volt_heading(std::string_view heading);

/// The first channel's number in a digital pod's heading, such as "D8-D15".
std::optional<std::uint64_t> parse_pod_heading(std::string_view heading);

/// From "4e-09" in seconds, "2.00uS" or "CH1:0.0000005".
std::optional<Frequency> rate_of_interval(std::string_view text);

/// Rigol's DHO ends its heading with two settings. This moves them to the preamble.
void take_heading_settings(const Input& input, CsvLayout& layout);

/// Tektronix TDS and TBS have no heading, and their settings stand beside the samples. Returns a
/// whole layout for such a file, and consumes nothing.
std::optional<CsvLayout> side_header_layout(Input& input);

}  // namespace vfdproto
