// The encoding pipeline: frames, chip state, transfers, edges. It decides when each is sent.
#pragma once

#include "encode/scan_writer.hpp"

namespace vfdproto {

class Encoder {
 public:
  Encoder(BoardPtr board, EncodeOptions options, EncodeSinks sinks, Diagnostics& diagnostics);

  void add(const Frame& frame);
  /// Sends exactly these bytes or bits, and warns of what the chip would make of them.
  void add(const Transfer& transfer);
  void finish();

 private:
  /// When the next frame should take effect; empty for "as soon as it can".
  [[nodiscard]] std::optional<Time> due(const Frame& frame) const;
  /// Sends `words_` so that the last one that changes anything lands at `time`. Returns when it
  /// did.
  Time send_words(std::optional<Time> time, Time quiet);
  /// The earliest start at or after `wanted`. The first call begins the waveform.
  Time reserve(std::optional<Time> wanted, Time lead_in, Time quiet);
  void add_flush();
  Time add_static(const Frame& frame);
  Time add_scanned(const Frame& frame);
  /// Repeats the scan while another still starts before `time`.
  void scan_until(Time time);
  void report_shown(const Frame& frame, const Picture& picture, Time time);

  BoardPtr board_;
  EncodeOptions options_;
  EncodeSinks sinks_;
  Diagnostics& diagnostics_;
  bool sending_raw_ = false;
  Diagnostics chip_diagnostics_;
  WantedState wanted_;
  Transmitter transmitter_;
  std::optional<ScanWriter> scan_;

  std::vector<OutgoingWord> words_;
  Picture shown_;
  std::optional<Time> start_;
  Time free_{0};  ///< When the buses are idle again.
  std::optional<Time> last_frame_;
};

}  // namespace vfdproto
