#include "decode/decode_job.hpp"

#include "base/numbers.hpp"

#include "decode/chip_trial.hpp"

namespace vfdproto {
namespace {

/// An analyzer's table does not record its bit order, so both are tried on the first transfers.
bool table_is_reversed(DecodeJob& job) {
  const BoardModel& board = job.board();
  const LinkTraits& link = board.buses[0].link->traits();
  if (board.buses.size() > 1 || !link.bytes || !link.needs(Role::latch)) {
    fail(
        "{}: an analyzer's byte table suits only command-byte chips with a strobe; export the raw "
        "data instead",
        job.info().file);
  }
  job.capture->peek(20'000);
  const auto score = [&](bool reverse) {
    return command_plausibility(
        run_trial(board, job.probed.pins[0], job.capture->seen(), {.reverse_bytes = reverse}));
  };
  const double as_written = score(false);
  const double reversed = score(true);
  if (reversed >= as_written) {
    job.diagnostics->report_once(
        Fault::assumption, "{}: {}", job.info().file,
        reversed > as_written ? "the bytes make sense only with their bits reversed, and are read "
                                "so; set the analyzer to LSB first"
                              : "the table does not show its bit order; LSB first is assumed");
  }
  return reversed > as_written;
}

}  // namespace

ReadOptions read_options_for(const BoardModel* board, const DecodeOptions& options,
                             Diagnostics& diagnostics) {
  if (options.sample_rate &&
      !(options.sample_rate->hertz >= 1e-3 && options.sample_rate->hertz <= 1e13))
    fail("the sample rate is out of range");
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

void run_decode(DecodeJob& job, const DecodeListeners& listeners) {
  require_pins(job.probed, job.info());
  EdgeOrigin origin = EdgeOrigin::capture;
  if (job.info().from_byte_table)
    origin = table_is_reversed(job) ? EdgeOrigin::reversed_bytes : EdgeOrigin::bytes;
  DecodeSession session(job.probed, job.options, listeners, *job.diagnostics, origin);
  for (Edges batch; job.capture->read(batch);) session.push(batch);
  session.finish();
}

}  // namespace vfdproto
