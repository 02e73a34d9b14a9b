#include "vfdproto/encode.hpp"

#include <ostream>

#include "records/encoded_output.hpp"

namespace vfdproto {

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
  Diagnostics diagnostics(options.on_warning);
  Output buffer([&out](std::string_view text) {
    if (!out.write(text.data(), static_cast<std::streamsize>(text.size())))
      throw OutputError("cannot write to the output stream");
  });
  EncodedOutput output(model_of(board), options, {format}, buffer, diagnostics);
  for (const Frame& frame : frames) output.encoder().add(frame);
  output.finish();
  buffer.flush();
  diagnostics.finish();
}

}  // namespace vfdproto
