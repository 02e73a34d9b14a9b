#include "bus/link.hpp"

#include <algorithm>

#include "base/numbers.hpp"

namespace vfdproto {

std::vector<Word> Link::words_for(std::span<const Request> requests, const WordRules& words) const {
  std::vector<Word> result;
  for (const Request& request : requests) result.push_back(word_of(request.joined(), words));
  return result;
}

Word Link::word_of(const Bytes& listed, const WordRules& words) const {
  const bool reads = !listed.empty() && words.read_commands[listed[0].value_or(0)];
  return traits_.bytes.value_or(ByteLayout())
      .pack(listed, reads ? 1 : SIZE_MAX, words.replies_on_dout);
}

Frequency Link::fastest_clock(const Timing& timing) const {
  const Time half = std::max({timing[Limit::clock_high].time, timing[Limit::clock_low].time,
                              timing[Limit::setup].time, timing[Limit::hold].time, 2ns});
  return rate_of(std::max(2 * half, timing[Limit::clock_period].time));
}

bool frame_alike(const Link& link, const Link& other) {
  return link.describe({}) == other.describe({}) &&
         link.traits().idles_high == other.traits().idles_high;
}

}  // namespace vfdproto
