#include "capture/edge.hpp"

#include <cmath>
#include "base/numbers.hpp"
#include "base/unicode.hpp"

namespace vfdproto {

void CaptureInfo::add_channel(std::string_view name) {
  if (channels.size() == limits::channels) {
    fail("{}: more channels than the limit of {}; export only those you need", file,
         limits::channels);
  }
  channels.push_back({printable(to_utf8(name)), {}});
}

Names CaptureInfo::channel_names() const {
  Names names;
  for (const Channel& channel : channels) names.push_back(channel.name);
  return names;
}

Frequency ReadOptions::required_rate(std::optional<Frequency> stated, std::string_view file) const {
  if (!sample_rate && !stated) {
    fail("{}: the file has no times and states no sample rate; give it, as in --samplerate 24MHz",
         file);
  }
  if (sample_rate && stated && std::abs(sample_rate->hertz / stated->hertz - 1) > 1e-9) {
    diagnostics->report_once(Fault::doubtful_times,
                             "{}: the file states a sample rate of {}, but --samplerate re-times "
                             "it to {}; leave that out to keep the file's own times",
                             file, format_frequency(*stated), format_frequency(*sample_rate));
  }
  return sample_rate ? *sample_rate : *stated;
}

}  // namespace vfdproto
