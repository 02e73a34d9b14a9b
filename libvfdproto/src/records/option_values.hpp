// Options in JSON, spelled as on the command line: {"glitch": "200ns"}.
#pragma once

#include "io/json.hpp"
#include "vfdproto/decode.hpp"

namespace vfdproto {

/// Each is empty if `object` lacks the key.
std::optional<Time> time_at(const Json& object, std::string_view key);
std::optional<Frequency> frequency_at(const Json& object, std::string_view key);
std::optional<Voltage> voltage_at(const Json& object, std::string_view key);
/// An object of strings or numbers.
std::map<std::string, std::string> pairs_at(const Json& object, std::string_view key);

Names decode_option_keys();
/// Other keys are left alone.
DecodeOptions read_decode_options(const Json& object);

/// Those that differ from the defaults.
Json json_of(const DecodeOptions& options);
/// `stored`, with each option of `given` that is not at its default or is named in `stated`.
DecodeOptions overridden(Json stored, const DecodeOptions& given, const Names& stated);
/// Exactly, in the largest unit that allows it: "200ns", "15ms".
Json json_of(Time time);

}  // namespace vfdproto
