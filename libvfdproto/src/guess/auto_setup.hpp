// Fills in what the user did not say about a capture: its pins, or its chip and its panel as well.
#pragma once

#include "decode/decode_job.hpp"
#include "identify/identify.hpp"

namespace vfdproto {

/// How much of a display a command needs worked out.
enum class Needs {
  transfers,  ///< So chips that frame alike need not be told apart.
  chip,       ///< With its usual panel, so that the result is the same in every release.
  wiring,     ///< The caller will find the panel; any bus that fits will do.
  text,
};

struct SetupRequest {
  BoardPtr board;            ///< Null to have the chip identified.
  ChipOptions chip_options;  ///< For a chip that is identified.
  DecodeOptions options;
  Needs needs = Needs::chip;
  bool is_live = false;
  std::function<void(const std::string&)> on_choice;
};

/// The capture holds no display that we know.
class NoDisplay : public NoResult {
 public:
  using NoResult::NoResult;
};

/// Takes `capture` only if it succeeds. Throws NoResult rather than guess without saying so.
DecodeJob set_up_decode(std::unique_ptr<Lookahead>& capture, const SetupRequest& request,
                        Diagnostics& diagnostics);

/// The chips that fit, with the one whose panel reads first.
ChipRanking rank_displays(Lookahead& capture, const DecodeOptions& options, bool is_live);

}  // namespace vfdproto
