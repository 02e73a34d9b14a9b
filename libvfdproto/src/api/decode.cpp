#include "vfdproto/decode.hpp"

#include "capture/open.hpp"
#include "decode/decode_job.hpp"

namespace vfdproto {
namespace {

void decode_opened(const std::function<EdgeSourcePtr(const ReadOptions&)>& open, const Board& board,
                   const DecodeHandlers& handlers, const DecodeOptions& options) {
  Diagnostics diagnostics(handlers.on_warning);
  const BoardPtr& model = model_of(board);
  auto capture = filtered(open(read_options_for(model.get(), options, diagnostics)), options);
  ProbedBoard probed = match_pins(model, capture->info(), options.pins);
  DecodeJob job{std::move(capture), std::move(probed), options, &diagnostics};
  DecodeListeners listeners{.on_transfer = handlers.on_transfer};
  if (handlers.on_frame)
    listeners.on_frame = [&](const Frame& frame, const Snapshot& /*shown*/) {
      handlers.on_frame(frame);
    };
  run_decode(job, listeners);
  diagnostics.finish();
}

}  // namespace

void decode(const std::filesystem::path& capture, const Board& board,
            const DecodeHandlers& handlers, const DecodeOptions& options) {
  decode_opened([&](const ReadOptions& reading) { return open_capture(capture.string(), reading); },
                board, handlers, options);
}

void decode(std::istream& capture, const Board& board, const DecodeHandlers& handlers,
            const DecodeOptions& options) {
  decode_opened(
      [&](const ReadOptions& reading) {
        return open_capture(Input::from_stream(capture, "capture"), reading);
      },
      board, handlers, options);
}

}  // namespace vfdproto
