// Works out a panel from a capture, and writes its board file.
#pragma once

#include "decode/decode_job.hpp"
#include "learn/found_panel.hpp"
#include "learn/replay.hpp"
#include "vfdproto/learn.hpp"

namespace vfdproto {

/// With no readings. Empty if nothing makes characters of what was shown.
std::optional<FoundPanel> guess_panel(const Replay& replay, const ProbedBoard& probed);

/// The board's chips, with the channels that they were found on, under `panel`.
Json board_file(const ProbedBoard& probed, const CaptureInfo& info, const Json& panel);

LearnedBoard learn(DecodeJob& job, const std::vector<Reading>& readings);

}  // namespace vfdproto
