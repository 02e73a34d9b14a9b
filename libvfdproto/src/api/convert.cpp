#include "vfdproto/convert.hpp"
#include "api/command_run.hpp"
#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "convert/convert.hpp"

namespace vfdproto {

ChannelChoice parse_channel_choice(std::string_view text) {
  const std::size_t equals = text.find('=');
  return {std::string(trim(text.substr(equals + 1))),
          std::string(equals == std::string::npos ? "" : trim(text.substr(0, equals)))};
}

void convert(const Source& capture, const DecodeSetup& setup, CaptureFormat format,
             std::ostream& out, const std::vector<ChannelChoice>& channels) {
  CommandRun run(setup, &out);
  run.perform([&] {
    ReadOptions reading = run.read_options(capture);
    for (const ChannelChoice& choice : channels)
      reading.wanted_channels.emplace_back(without_inversion(choice.source));
    const auto edges = clipped(filtered(CommandRun::open_edges(capture, reading), setup.options),
                               setup.options.from, std::nullopt);
    convert(*edges, channels, format, run.out(), run.diagnostics());
  });
}

}  // namespace vfdproto
