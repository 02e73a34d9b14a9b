#include "bus/serial_meter.hpp"

namespace vfdproto {

std::size_t SerialMeter::feed(std::span<const Edge> edges, IntervalSink& sink) {
  std::size_t clocks = 0;
  for (const Edge& edge : edges) {
    if ((edge.levels.unknown & (pins_[Role::clk] | pins_[Role::latch])) != 0) {
      started_ = false;
      continue;
    }
    const ChannelMask before = std::exchange(now_, pins_.levels_at(edge));
    if (!std::exchange(started_, true)) {
      data_change_ = held_since_ = std::nullopt;
      transfer_ = {};
      restart();
      continue;
    }
    const ChannelMask changed = before ^ now_;
    before_clock(edge.time, changed, sink);
    if ((changed & pins_[Role::data]) != 0) {
      sink.since(Limit::hold, std::exchange(held_since_, std::nullopt), edge.time);
      data_change_ = edge.time;
    }
    if ((changed & pins_[Role::clk]) != 0 && accepting_) {
      is_high(Role::clk) ? on_rise(edge.time, sink) : on_fall(edge.time, sink);
      clocks += is_high(Role::clk) ? 1 : 0;
    }
    after_clock(edge.time, changed, sink);
  }
  return clocks;
}

void SerialMeter::on_rise(Time time, IntervalSink& sink) {
  sink.since(Limit::clock_low, std::exchange(transfer_.fall, std::nullopt), time);
  sink.since(Limit::clock_period, transfer_.rise, time);
  if (transfer_.reading) sink.since(Limit::read_period, transfer_.rise, time);
  sink.since(Limit::setup, std::exchange(data_change_, std::nullopt), time);
  if (transfer_.start_seen && transfer_.clocks % clocks_per_byte_ == 0)
    sink.since(Limit::byte_gap, transfer_.rise, time);
  on_clock(time, sink);
  transfer_.rise = held_since_ = time;

  if (transfer_.clocks < 8 && is_high(Role::data))
    transfer_.command |= 1U << (transfer_.clocks ^ bit_mirror_);
  if (++transfer_.clocks == 8 && transfer_.start_seen && read_commands_[transfer_.command]) {
    transfer_.command_end = time;
    transfer_.reading = true;
  }
}

void SerialMeter::on_fall(Time time, IntervalSink& sink) {
  sink.since(Limit::clock_high, transfer_.rise, time);
  if (transfer_.clocks >= clocks_per_byte_)
    sink.since(Limit::read_wait, std::exchange(transfer_.command_end, std::nullopt), time);
  transfer_.fall = time;
}

}  // namespace vfdproto
