#include "convert/convert.hpp"

#include "bus/pins.hpp"
#include "capture/channel_lookup.hpp"

namespace vfdproto {
namespace {

Levels pick(Levels levels, const std::vector<Pin>& pins) {
  Levels picked;
  for (std::size_t i = 0; i < pins.size(); ++i) {
    const ChannelMask unknown_level = levels.unknown >> pins[i].channel & 1;
    picked.high |=
        ((levels.high >> pins[i].channel & 1) ^ (pins[i].inverted ? unknown_level ^ 1 : 0)) << i;
    picked.unknown |= unknown_level << i;
  }
  return picked;
}

}  // namespace

void convert(EdgeSource& source, const std::vector<ChannelChoice>& choices, CaptureFormat format,
             Output& out, Diagnostics& diagnostics) {
  CaptureInfo info = source.info();
  if (info.from_byte_table)
    fail("{}: an analyzer's byte table has no waveforms to convert; export the raw data",
         info.file);
  if (choices.empty() && info.channels_left_out > 0) {
    fail("{}: {} channels is more than the limit of {}; choose some with --channels", info.file,
         info.channels.size() + info.channels_left_out, limits::channels);
  }
  std::vector<Pin> pins;
  if (!choices.empty()) info.channels.clear();
  for (const ChannelChoice& choice : choices) {
    pins.push_back({find_channel(source.info(), without_inversion(choice.source), "--channels"),
                    choice.source.starts_with('!')});
    info.add_channel(choice.name.empty() ? source.info().channels[pins.back().channel].name
                                         : choice.name);
  }

  const auto writer = make_edge_writer(format, info, out, diagnostics);
  std::optional<Levels> written;
  std::optional<Edge> unwritten;
  Edges changes;
  for (Edges batch; source.read(batch); writer->write(changes)) {
    changes.clear();
    for (const Edge& edge : batch) {
      unwritten = {edge.time, pins.empty() ? edge.levels : pick(edge.levels, pins)};
      if (written == unwritten->levels) continue;
      written = unwritten->levels;
      changes.push_back(*std::exchange(unwritten, std::nullopt));
    }
  }
  if (!written)
    throw NoResult(
        formatted("{}: there are no samples to convert; check --from and --to", info.file));
  if (unwritten) writer->write({&*unwritten, 1});  // It marks the capture's end.
  writer->finish();
}

}  // namespace vfdproto
