// Fills in what the user did not say about a capture: its pins, or its chip as well.
#pragma once

#include "decode/decode_job.hpp"

namespace vfdproto {

struct SetupRequest {
  BoardPtr board;            ///< Null to have the chip identified.
  ChipOptions chip_options;  ///< For a chip that is identified.
  DecodeOptions options;
  bool transfers_only = false;  ///< Then chips that frame alike need not be told apart.
  std::function<void(const std::string&)> on_choice;
};

/// Throws NoResult rather than guess.
DecodeJob set_up_decode(EdgeSourcePtr source, const SetupRequest& request,
                        Diagnostics& diagnostics);

}  // namespace vfdproto
