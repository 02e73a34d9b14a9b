/// Values as users type them, and the parts of messages for them. No locale takes part.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "vfdproto/error.hpp"
#include "vfdproto/frame.hpp"
#include "vfdproto/units.hpp"

namespace vfdproto {

/// "1.5ms". Only zero may go without a unit.
std::optional<Time> parse_duration(std::string_view text);
/// "250kHz", "12.5 MHz", "2e+06Hz". "mHz" is megahertz, as sigrok reads it.
std::optional<Frequency> parse_frequency(std::string_view text);
/// "3.0V", "800mV".
std::optional<Voltage> parse_voltage(std::string_view text);
/// "0.25", "25%" or "1/4".
std::optional<double> parse_share(std::string_view text);

/// "C0 06 ??".
std::string format_bytes(const Bytes& bytes);
/// Reads the same, with or without spaces, commas and "0x".
std::optional<Bytes> parse_bytes(std::string_view text);

/// `text` with control characters spelled out, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// `text` in quotes, cut to a length that suits a message.
std::string quote(std::string_view text);
/// "did you mean 'x'? Choices: a, b, c", for the end of an error message.
std::string suggest(std::string_view wrong, const Names& choices);
/// "0.010250 s: a short word... [short-word]".
std::string format_warning(const Warning& warning);

}  // namespace vfdproto
