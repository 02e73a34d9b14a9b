#include "decode/decode_job.hpp"

#include "base/numbers.hpp"

#include "decode/chip_trial.hpp"

namespace vfdproto {
namespace {

/// An analyzer's table does not record its bit order, so both are tried on the first transfers.
bool table_is_reversed(DecodeJob& job) {
  const BoardModel& board = job.board();
  if (board.buses.size() != 1 || !board.buses[0].link->traits().needs(Role::latch)) {
    fail(
        "{}: an analyzer's bytes suit only one bus with a strobe or a latch; export the raw data "
        "instead",
        job.info().file);
  }
  const LinkTraits& link = board.buses[0].link->traits();
  if (auto& latch = job.probed.pins[0][Role::latch]; latch && link.gate == ClockGate::high)
    latch->inverted = true;
  const auto assume = [&](const std::string& text) {
    job.diagnostics->report_once(Fault::assumption, "{}: {}", job.info().file, text);
  };
  if (!link.bytes) {
    job.probed.pins[0][Role::dout].reset();  // MISO is seldom wired to the last stage.
    assume("the bytes do not show their bit order; MSB first is assumed");
    return true;
  }

  job.capture->peek(20'000);
  const auto score = [&](bool reverse) {
    return command_plausibility(
        run_trial(board, job.probed.pins[0], job.capture->seen(), {.reverse_bytes = reverse}));
  };
  const bool as_written = !link.bytes->low_bit_first;
  const char* own_order = as_written ? "MSB" : "LSB";
  const double lead = score(as_written) - score(!as_written);
  if (lead == 0)
    assume(formatted("the table does not show its bit order; {} first is assumed", own_order));
  if (lead < 0)
    assume(
        formatted("the bytes make sense only with their bits reversed, and are read so; set the "
                  "analyzer to {} first",
                  own_order));
  return lead < 0 ? !as_written : as_written;
}

/// True if each of the first rises of the latch comes under the last clock of a start-bit word.
bool latches_by_itself(const Bus& unlatched, BusPins pins, Lookahead& capture) {
  constexpr std::size_t enough_edges = 4000;
  const PinMasks masks(pins);
  std::vector<Time> clocks_at_latch;
  Time last_clock{0};
  for (std::size_t i = 1;
       i < enough_edges && clocks_at_latch.size() < 4 && capture.peek(i) != nullptr; ++i) {
    const Edge& edge = capture.seen()[i];
    const ChannelMask now = masks.levels_at(edge);
    const ChannelMask rose = now & ~masks.levels_at(capture.seen()[i - 1]);
    if ((rose & masks[Role::clk]) != 0) last_clock = edge.time;
    if ((rose & masks[Role::latch]) == 0) continue;
    if ((now & masks[Role::clk]) == 0) return false;
    clocks_at_latch.push_back(last_clock);
  }

  Diagnostics unheard;
  pins[Role::latch].reset();
  const auto reader = unlatched.link->make_reader({pins, unlatched.words}, unheard);
  reader->study(capture.seen());
  reader->end_study();
  const std::vector<BusEvent>& events = reader->feed(capture.seen()).events();
  const auto ends_word = [&](Time time) {
    return std::any_of(events.begin(), events.end(), [time](const BusEvent& event) {
      return event.kind == BusEvent::Kind::transfer && event.time == time;
    });
  };
  // The first may end a word that began before the capture did.
  return !clocks_at_latch.empty() &&
         std::all_of(clocks_at_latch.begin() + (clocks_at_latch.size() > 1 ? 1 : 0),
                     clocks_at_latch.end(), ends_word);
}

}  // namespace

ProbedBoard probe_board(const BoardPtr& board, Lookahead& capture, const PinNames& pins) {
  ProbedBoard probed = match_pins(board, capture.info(), pins);
  if (probed.missing_role()) return probed;
  BoardPtr settled = board;
  for (std::size_t i = 0; i < board->buses.size(); ++i) {
    if (board->buses[i].link->traits().needs(Role::latch) ||
        !probed.board->buses[i].link->traits().needs(Role::latch))
      continue;
    if (latches_by_itself(board->buses[i], probed.pins[i], capture)) {
      probed.pins[i][Role::latch].reset();
    } else {
      settled = with_latch_channel(settled, i);
    }
  }
  probed.board = settled;
  return probed;
}

ReadOptions read_options_for(const BoardModel* board, const DecodeOptions& options,
                             Diagnostics& diagnostics) {
  if (options.sample_rate &&
      !(options.sample_rate->hertz >= 1e-3 && options.sample_rate->hertz <= 1e13))
    fail("the sample rate is out of range");
  for (const auto& [role, channel] : options.pins) refuse_inverted_role(role, channel);
  return {&diagnostics, options.sample_rate, options.threshold,
          wanted_channels(board, options.pins)};
}

std::unique_ptr<Lookahead> filtered(EdgeSourcePtr source, const DecodeOptions& options) {
  if (options.from && options.to && *options.from > *options.to)
    fail("--from is later than --to; swap them");
  for (const Time span : {options.glitch, options.sample_delay, options.settle}) {
    if (span < 0ns || span > 1h) fail("--glitch, --sample-delay and --settle are 0 to 3600s");
  }
  return std::make_unique<Lookahead>(
      clipped(deglitched(std::move(source), options.glitch), std::nullopt, options.to));
}

bool run_decode(DecodeJob& job, const DecodeListeners& listeners) {
  require_pins(job.probed, job.info());
  EdgeOrigin origin = EdgeOrigin::capture;
  if (job.info().from_byte_table)
    origin = table_is_reversed(job) ? EdgeOrigin::reversed_bytes : EdgeOrigin::bytes;
  DecodeOptions options = job.options;
  if (job.info().sample_rate) options.sample_rate = job.info().sample_rate;
  DecodeSession session(job.probed, options, listeners, *job.diagnostics, origin);
  for (Edges batch; job.capture->read(batch);) session.push(batch);
  session.finish();
  return session.has_decoded();
}

}  // namespace vfdproto
