#include "capture/channel_lookup.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "vfdproto/text.hpp"

namespace vfdproto {
namespace {

template <class Test>
std::optional<std::size_t> only_channel(const CaptureInfo& info, std::string_view name, Test test) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < info.channels.size(); ++i) {
    if (!test(info.channels[i])) continue;
    if (found) {
      fail(
          "{}: {} fits both channel {} ({}) and channel {} ({}); choose with --pins, by full name "
          "or by number",
          info.file, quote(name), *found, info.channels[*found].name, i, info.channels[i].name);
    }
    found = i;
  }
  return found;
}

std::optional<std::uint64_t> number_in(const std::string& name) {
  const std::string text = squeezed(name);
  for (const std::string_view prefix : {"channel", "ch", "d", "dio"}) {
    if (!text.starts_with(prefix)) continue;
    if (const auto number = parse_unsigned(text.substr(prefix.size()))) return number;
  }
  return std::nullopt;
}

}  // namespace

std::string_view without_inversion(std::string_view channel) {
  return trim(channel.substr(channel.starts_with('!') ? 1 : 0));
}

std::optional<std::size_t> find_channel_by_name(const CaptureInfo& info, std::string_view typed) {
  const std::string name = printable(typed);
  const std::string bare = squeezed(name);
  const std::string scoped = '.' + lower(name);
  auto found =
      only_channel(info, name, [&](const Channel& channel) { return channel.name == name; });
  if (!found)
    found = only_channel(info, name,
                         [&](const Channel& channel) { return same_name(channel.name, name); });
  if (!found) {
    found = only_channel(info, name, [&](const Channel& channel) {
      return std::any_of(
          channel.aliases.begin(), channel.aliases.end(),
          [&](const std::string& alias) { return ('.' + lower(alias)).ends_with(scoped); });
    });
  }
  // "CS#" is CS, and "Channel_0" is Channel 0.
  if (found || bare.empty()) return found;
  return only_channel(info, name,
                      [&](const Channel& channel) { return squeezed(channel.name) == bare; });
}

std::size_t find_channel(const CaptureInfo& info, std::string_view name, std::string_view purpose) {
  if (const auto found = find_channel_by_name(info, name)) return *found;
  if (const auto number = parse_unsigned(name)) {
    const auto found = only_channel(
        info, name, [&](const Channel& channel) { return number_in(channel.name) == number; });
    if (found) return *found;
    if (*number < info.channels.size()) return static_cast<std::size_t>(*number);
  }
  fail("{}: no channel {} for {}; {}", info.file, quote(name), purpose,
       suggest(name, info.channel_names()));
}

}  // namespace vfdproto
