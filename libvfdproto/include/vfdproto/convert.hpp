/// Rewrites a capture in another format.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

enum class CaptureFormat { csv, vcd, sr };

struct ChannelChoice {
  std::string source;  ///< As --pins would name it; "!" inverts.
  std::string name;    ///< Empty to keep its own.
};

/// "CLK=D1", or a channel alone.
ChannelChoice parse_channel_choice(std::string_view text);

/// With no `channels`, writes all in the file's order. Of `setup`, the board and pins play no part.
void convert(const Source& capture, const DecodeSetup& setup, CaptureFormat format,
             std::ostream& out, const std::vector<ChannelChoice>& channels = {});

}  // namespace vfdproto
