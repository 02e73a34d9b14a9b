#include "bus/serial_reader.hpp"

#include "base/numbers.hpp"

namespace vfdproto {

SerialReader::SerialReader(const ReaderSetup& setup, LineRules rules, Diagnostics& diagnostics)
    : setup_(setup),
      pins_(setup.pins),
      diagnostics_(diagnostics),
      rules_(rules),
      vital_(pins_[Role::clk] | pins_[Role::latch] | (rules.open_drain ? pins_[Role::data] : 0)) {}

ChannelMask SerialReader::cross_gap(const Edge& edge) {
  const ChannelMask unknown_now = edge.levels.unknown & ~(rules_.open_drain ? edge.levels.high : 0);
  unknown_before_ = std::exchange(unknown_, unknown_now);
  const bool was_blind = (unknown_before_ & vital_) != 0;
  const bool blind = (unknown_now & vital_) != 0;
  if (blind && !was_blind) {
    gap_since_ = edge.time;
    if (log_.held() > 0) end_transfer(edge.time, Ending::gap);
    log_.abandon();
  } else if (was_blind && !blind) {
    if (gap_since_) {
      report_gap(diagnostics_, *gap_since_, edge.time);
      log_.begin(edge.time, false);
      end_transfer(edge.time, Ending::gap);
    }
    regain_sight(edge.time, !std::exchange(started_, true));
  }
  const ChannelMask changed = (now_ ^ before_) | unknown_before_;
  return changed & ~unknown_now & (blind || was_blind ? pins_[Role::blank] : ~ChannelMask{0});
}

const EventLog& SerialReader::finish(Time end) {
  log_.start_batch();
  take_waiting_bit();
  if (log_.held() > 0) end_transfer(end, Ending::capture_end);
  log_.abandon();
  return log_;
}

void allow_serial_keys(const Json& framing, Names own) {
  own.insert(own.begin(), {"type", "latch", "clocks_while", "latch_idles", "latch_needs_low_clock",
                           "data_enable", "acknowledge"});
  framing.allow_keys(own);
}

void take_reply_from_dout(const WireTransfer& transfer, ByteLayout layout, const WordRules& words,
                          Bytes& bytes) {
  const auto command = bytes.empty() ? std::nullopt : bytes[0];
  if (!command || !words.read_commands[*command] || (transfer.clocks.back() & dout_unknown) != 0)
    return;
  layout.unpack(transfer.clocks, true, bytes);
  bytes[0] = command;
}

void report_gap(Diagnostics& diagnostics, Time since, Time until) {
  diagnostics.report(Fault::data_gap, since,
                     "no data for {}; whatever was sent then is missing from later frames",
                     format_duration(until - since));
}

}  // namespace vfdproto
