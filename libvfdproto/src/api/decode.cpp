#include "vfdproto/decode.hpp"
#include "api/command_run.hpp"
#include "guess/raw_bus.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {
namespace {

/// Returns false if the handlers got nothing.
bool run_with(DecodeJob& job, const DecodeHandlers& handlers) {
  bool decoded = false;
  DecodeListeners listeners;
  if (handlers.on_frame) {
    listeners.on_frame = [&](const Frame& frame, const Snapshot& /*shown*/) {
      decoded = true;
      handlers.on_frame(frame);
    };
  }
  if (handlers.on_transfer) {
    listeners.on_transfer = [&](const Transfer& transfer) {
      decoded = true;
      handlers.on_transfer(transfer);
    };
  }
  run_decode(job, listeners);
  return decoded;
}

/// Pins are found only by their names, and an empty decode is no error.
void decode_as_told(const Source& source, const Board& board, const DecodeHandlers& handlers,
                    const DecodeOptions& options) {
  CommandRun run({.board = board, .options = options, .on_warning = handlers.on_warning});
  auto capture = filtered(run.open_edges(source), options);
  ProbedBoard probed = probe_board(run.board(), *capture, options.pins);
  DecodeJob job{std::move(capture), std::move(probed), options, &run.diagnostics()};
  run_with(job, handlers);
  run.close_warnings();
}

void list_raw_bus(CommandRun& run, Lookahead& capture, const DecodeOptions& options,
                  RecordStyle style) {
  const CaptureInfo& info = capture.info();
  const auto bus =
      find_raw_bus(look_at(capture, run.is_live() ? short_look : long_look), info.channels.size());
  if (!bus)
    throw NoResult(
        formatted("{}: no channel is a clock for another, so there are no transfers to list; check "
                  "the probes and the sample rate",
                  info.file));
  const Guess guess{
      .doubts = {"this is no chip that vfdtool knows, so these are the raw transfers: " +
                 describe(*bus, info)}};
  run.note(guess.doubts[0]);
  const auto writer = make_record_writer(style, nullptr, run.out());
  writer->note_guess(guess);
  RawBusReader reader(*bus, [&](const Transfer& transfer) {
    if (transfer.time >= options.from) writer->write(transfer);
  });
  for (Edges batch; capture.read(batch);) reader.push(batch);
  reader.finish();
  writer->finish(run.close_warnings());
}

}  // namespace

void decode(const std::filesystem::path& capture, const Board& board,
            const DecodeHandlers& handlers, const DecodeOptions& options) {
  decode_as_told(Source::file(capture), board, handlers, options);
}

void decode(std::istream& capture, const Board& board, const DecodeHandlers& handlers,
            const DecodeOptions& options) {
  decode_as_told(Source::from_stream(capture, "capture"), board, handlers, options);
}

Board decode(const Source& capture, const DecodeSetup& setup, const DecodeHandlers& handlers) {
  DecodeSetup for_both = setup;
  for_both.on_warning = [&](const Warning& warning) {
    if (setup.on_warning) setup.on_warning(warning);
    if (handlers.on_warning) handlers.on_warning(warning);
  };
  CommandRun run(for_both);
  return run.perform([&] {
    DecodeJob job =
        run.set_up(run.open_edges(capture), handlers.on_frame ? Needs::text : Needs::transfers);
    if (handlers.on_frame) run.note_assumed_panel(job);
    if (!run_with(job, handlers) && (handlers.on_frame || handlers.on_transfer))
      fail_nothing_decoded(job);
    return board_from(job.probed.board);
  });
}

void decode(const Source& capture, const DecodeSetup& setup, RecordStyle style, std::ostream& out) {
  CommandRun run(setup, &out);
  run.perform([&] {
    const bool frames = style.kind == RecordKind::frames;
    auto edges = filtered(run.open_edges(capture), setup.options);
    DecodeJob job;
    try {
      job = run.set_up(edges, frames ? Needs::text : Needs::transfers);
    } catch (const NoDisplay&) {
      if (frames) throw;
      return list_raw_bus(run, *edges, setup.options, style);
    }
    if (frames) run.note_assumed_panel(job);
    const auto writer = make_record_writer(style, &job.board(), run.out());
    if (job.guess) writer->note_guess(*job.guess);
    const auto write = [&writer](const auto& record) { writer->write(record); };
    const bool decoded = run_with(
        job, frames ? DecodeHandlers{.on_frame = write} : DecodeHandlers{.on_transfer = write});
    writer->finish(run.close_warnings());
    if (!decoded) fail_nothing_decoded(job);
  });
}

}  // namespace vfdproto
