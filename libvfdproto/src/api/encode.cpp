#include "vfdproto/encode.hpp"
#include "api/command_run.hpp"
#include "panel/dot_field.hpp"
#include "panel/moving_text.hpp"
#include "records/encoded_output.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {
namespace {

DecodeSetup setup_for(std::optional<Board> board, const EncodeOptions& options,
                      const ChipOptions& chip_options = {}) {
  DecodeSetup setup;
  setup.board = std::move(board);
  setup.chip_options = chip_options;
  setup.on_warning = options.on_warning;
  return setup;
}

template <class Record>
void encode_all(const Board& board, std::span<const Record> records, EncodeFormat format,
                std::ostream& stream, const EncodeOptions& options) {
  CommandRun run(setup_for(board, options));
  run.perform([&] {
    write_to(stream, [&](Output& out) {
      EncodedOutput output(run.board(), options, format, out, run.diagnostics());
      for (const Record& record : records) output.encoder().add(record);
      output.finish();
    });
  });
}

Frame with_defaults(Frame frame, const Frame& defaults) {
  for_each_field(
      [](const char* /*name*/, auto& field, const auto& fallback) {
        if (!field.present() && fallback.present()) field = fallback;
      },
      frame, defaults);
  return frame;
}

}  // namespace

std::vector<Transfer> encode(const Board& board, std::span<const Frame> frames,
                             const EncodeOptions& options) {
  std::vector<Transfer> transfers;
  if (frames.empty()) return transfers;
  Diagnostics diagnostics(options.on_warning);
  Encoder encoder(model_of(board), options, {[&](const Transfer& transfer, const Word& /*word*/) {
                    transfers.push_back(transfer);
                  }},
                  diagnostics);
  for (const Frame& frame : frames) encoder.add(frame);
  encoder.finish();
  diagnostics.finish();
  return transfers;
}

void encode(const Board& board, std::span<const Frame> frames, EncodeFormat format,
            std::ostream& out, const EncodeOptions& options) {
  encode_all(board, frames, format, out, options);
}

void encode_transfers(const Board& board, std::span<const Transfer> transfers, EncodeFormat format,
                      std::ostream& out, const EncodeOptions& options) {
  encode_all(board, transfers, format, out, options);
}

void encode_records(const RecordSource& records, EncodeFormat format, std::ostream& out,
                    const EncodeOptions& options) {
  CommandRun run(setup_for(records.board, options, records.chip_options), &out);
  // The file may bring its own board, so the encoder is made when it is first needed.
  std::optional<EncodedOutput> output;
  const auto ready = [&]() -> EncodedOutput& {
    if (!run.board()) fail("give --chip or --board");
    return output ? *output
                  : output.emplace(run.board(), options, format, run.out(), run.diagnostics());
  };
  run.perform([&] {
    if (run.board()) ready();
    read_records(
        run.open_text(records.source),
        {[&](const Json& board) { run.adopt_board(board, records.source); },
         [&](const Frame& frame) { ready().encoder().add(with_defaults(frame, records.defaults)); },
         [&](const Transfer& transfer) { ready().encoder().add(transfer); },
         {},
         !run.board()},
        run.diagnostics());
    ready().finish();
  });
}

void encode_lines(const RecordSource& lines, EncodeFormat format, std::ostream& out,
                  const EncodeOptions& options) {
  if (!lines.board) fail("give --chip or --board");
  CommandRun run(setup_for(lines.board, options), &out);
  run.perform([&] {
    EncodedOutput output(run.board(), options, format, run.out(), run.diagnostics());
    if (options.pace && run.board()->panel.is_multiplexed()) {
      run.diagnostics().report_once(
          Fault::frame_conflict,
          "the host scans this board, and the scan stops whenever the next line is late");
    }
    read_text_lines(
        run.open_text(lines.source),
        [&](const Frame& frame) { output.encoder().add(with_defaults(frame, lines.defaults)); },
        run.diagnostics());
    output.finish();
  });
}

Names scroll_text(const Board& board, std::string_view text) {
  return scrolled(model_of(board)->panel, text);
}

std::vector<Frame> scroll_frames(const Board& board, std::string_view text, const Frame& settings) {
  const Panel& panel = model_of(board)->panel;
  std::vector<Frame> frames;
  if (panel.has_field()) {
    for (Names& dots : scrolled_dots(panel.field, text))
      frames.emplace_back(settings).dots = std::move(dots);
  } else {
    for (std::string& step : scrolled(panel, text))
      frames.emplace_back(settings).text = std::move(step);
  }
  return frames;
}

Names type_text(const Board& board, std::string_view keys) {
  return typed(model_of(board)->panel, keys);
}

}  // namespace vfdproto
