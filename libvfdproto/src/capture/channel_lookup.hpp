#pragma once

#include "capture/edge.hpp"

namespace vfdproto {

/// A channel as the user gives it, less any "!".
std::string_view without_inversion(std::string_view channel);
/// The channel called `name`, in any letter case, or by a simulator's scoped name. Throws if
/// several are.
std::optional<std::size_t> find_channel_by_name(const CaptureInfo& info, std::string_view typed);

/// The same, or else by number: 1 is "Channel 1" or "D1", or failing those the second channel.
/// Throws, with the choices, if there is none; `purpose` says what the channel was wanted for.
std::size_t find_channel(const CaptureInfo& info, std::string_view name, std::string_view purpose);

}  // namespace vfdproto
