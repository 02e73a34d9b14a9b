#include "capture/vcd/header.hpp"

#include <numeric>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/digits.hpp"

namespace vfdproto {
namespace {

/// One bit of one identifier: a channel, if there is room for it.
struct NamedOutput {
  std::string identifier;
  std::size_t bit;
  bool in_vector;
  std::string leaf;  ///< Its name in the outermost scope that declares it.
  std::size_t depth;
  Names paths;
};

class HeaderReader {
 public:
  HeaderReader(Input& input, const ReadOptions& options) : input_(input), options_(options) {
    header_.info.file = input.name();
    input.count_lines(1);
  }

  VcdHeader read() {
    while (!at_first_time()) {
      const std::string keyword = token();
      if (keyword == "$enddefinitions" || (!wires_.empty() && keyword.starts_with("$dump"))) break;
      if (keyword.starts_with('$')) declare(keyword, body());
    }
    if (!has_timescale_) {
      options_.diagnostics->report_once(Fault::doubtful_times,
                                        "{}: no $timescale, so 1 ns is assumed", input_.name());
    }
    choose_channels();
    return std::move(header_);
  }

 private:
  /// Some writers leave $enddefinitions out.
  bool at_first_time() {
    while (!input_.peek(1).empty() && is_space(input_.window()[0])) take_character();
    const std::string_view next = input_.peek(2);
    return !wires_.empty() && next.size() == 2 && next[0] == '#' && is_digit(next[1]);
  }

  void take_character() {
    const std::string_view next = input_.peek(2);
    if (next[0] == '\n' || (next[0] == '\r' && next != "\r\n")) input_.count_lines(1);
    input_.consume(1);
  }

  std::string token() {
    std::string text;
    for (;;) {
      const std::string_view next = input_.peek(2);
      if (next.empty())
        input_.fail_here(
            "the file ends before $enddefinitions; it is cut short, so export it again");
      if (is_space(next[0]) && !text.empty()) return text;
      if (!is_space(next[0])) text += next[0];
      if (text.size() > limits::line_bytes)
        input_.fail_here("a word is longer than the limit of {} bytes", limits::line_bytes);
      take_character();
    }
  }

  /// The words up to "$end". Of a long comment, only the start is kept.
  Names body() {
    Names parts;
    for (std::string part = token(); part != "$end"; part = token()) {
      if (parts.size() < 64) parts.push_back(part.substr(0, 256));
    }
    return parts;
  }

  void declare(std::string_view keyword, const Names& parts) {
    if (keyword == "$timescale") {
      read_timescale(join(parts, ""));
    } else if (keyword == "$scope") {
      if (scopes_.size() > 256) input_.fail_here("scopes nest deeper than the limit of 256");
      scopes_.push_back(parts.empty() ? "" : parts.back());
    } else if (keyword == "$upscope" && !scopes_.empty()) {
      scopes_.pop_back();
    } else if (keyword == "$var") {
      read_variable(parts);
    } else if (keyword == "$version") {
      old_sigrok_ = join(parts, " ").starts_with("libsigrok 0.5");
    } else if (keyword == "$comment" && parts.size() >= 4 && parts[0] == "Acquisition") {
      read_sigrok_comment(parts);
    }
  }

  void read_timescale(const std::string& text) {
    const std::size_t unit = std::min(text.find_first_not_of("0123456789"), text.size());
    const auto count = parse_unsigned(text.substr(0, unit));
    const auto exponent = time_unit_exponent(text.substr(unit));
    if (!count || *count == 0 || *count > 1'000'000 || !exponent) {
      input_.fail_here("{} is no timescale; write one such as '1 ns' or '100 ps'", quote(text));
    }
    const std::uint64_t power = powers_of_ten.at(static_cast<std::size_t>(std::abs(*exponent)));
    const std::uint64_t common = *exponent < 0 ? std::gcd(*count, power) : 1;
    header_.tick_ns = *exponent < 0 ? *count / common : *count * power;
    header_.ticks_per_ns = *exponent < 0 ? power / common : 1;
    has_timescale_ = true;
  }

  /// "Acquisition with 3/8 channels at 10 MHz".
  void read_sigrok_comment(const Names& parts) {
    if (parts.size() > 5)
      header_.info.sample_rate = parse_frequency(join({parts.begin() + 5, parts.end()}, ""));
    const Names counts = split(parts[2], '/');
    if (!old_sigrok_ || counts.size() != 2 || counts[0] == counts[1]) return;
    options_.diagnostics->report_once(
        Fault::skipped_data,
        "{}: libsigrok 0.5 wrote this with {} channels enabled. Unless those were the first ones, "
        "its names are on the wrong waveforms; if in doubt use CSV or .sr",
        input_.name(), parts[2]);
  }

  void read_variable(const Names& parts) {
    const auto width = parts.size() >= 4 ? parse_unsigned(parts[1]) : std::nullopt;
    if (!width) input_.fail_here("expected '$var TYPE WIDTH IDENTIFIER NAME $end'");
    if (header_.signals.size() >= limits::vcd_signals) {
      input_.fail_here("more signals than the limit of {}; dump only the display's scope",
                       limits::vcd_signals);
    }
    header_.signals[parts[2]];
    std::string name = printable(to_utf8(join({parts.begin() + 3, parts.end()}, " ")));
    const bool analog = parts[0].starts_with("real");
    if (analog && !options_.threshold) {
      options_.diagnostics->report_once(
          Fault::skipped_data, "{}: real variables such as {} are read only with --threshold",
          input_.name(), quote(name));
    }
    if ((*width == 0 && !analog) || parts[0] == "event" || parts[0] == "string" ||
        (analog && !options_.threshold))
      return;

    // "bus [7:0]" names bit 0 by its right-hand index; "bus [3]" is one bit of a split vector.
    Names range;
    if (const std::size_t open = name.rfind('[');
        open != std::string::npos && name.ends_with(']')) {
      range = split(std::string_view(name).substr(open + 1, name.size() - open - 2), ':');
      name = std::string(trim(name.substr(0, open))) + (range.size() == 2 ? "" : name.substr(open));
    }
    if (*width == 1 || analog) {
      add_wire(parts[2], 0, name, false);
      return;
    }
    const auto index = [&](std::size_t side) {
      return range.size() == 2 ? parse_integer(range[side]).value_or(0) % 1'000'000 : 0;
    };
    for (std::int64_t bit = 0;
         bit < static_cast<std::int64_t>(std::min<std::uint64_t>(*width, 256)); ++bit) {
      add_wire(parts[2], static_cast<std::size_t>(bit),
               formatted("{}[{}]", name, index(1) + (index(0) < index(1) ? -bit : bit)), true);
    }
  }

  void add_wire(const std::string& identifier, std::size_t bit, const std::string& leaf,
                bool in_vector) {
    const std::string path =
        scopes_.empty() ? leaf : printable(to_utf8(join(scopes_, "."))) + '.' + leaf;
    const auto known = wire_numbers_.find({identifier, bit});
    if (known != wire_numbers_.end()) {
      NamedOutput& wire = wires_[known->second];
      if (wire.paths.size() < 64) wire.paths.push_back(path);
      if (scopes_.size() >= wire.depth) return;
      wire.leaf = leaf;
      wire.depth = scopes_.size();
      return;
    }
    const NamedOutput wire{identifier, bit, in_vector, leaf, scopes_.size(), {path}};
    // Far past the limit, only wires that were asked for are worth their memory.
    if (wires_.size() >= 64 * limits::channels &&
        (!is_wanted(wire) || wires_.size() >= 128 * limits::channels)) {
      ++header_.info.channels_left_out;
      return;
    }
    wire_numbers_[{identifier, bit}] = wires_.size();
    wires_.push_back(wire);
  }

  [[nodiscard]] bool is_wanted(const NamedOutput& wire) const {
    return std::any_of(wire.paths.begin(), wire.paths.end(), [&](const std::string& path) {
      const std::string dotted = '.' + lower(path);
      return std::any_of(
          options_.wanted_channels.begin(), options_.wanted_channels.end(),
          [&](const std::string& name) { return dotted.ends_with('.' + lower(name)); });
    });
  }

  void choose_channels() {
    if (wires_.empty()) input_.fail_here("no wires are declared; dump at least clock and data");
    std::vector<std::pair<int, std::size_t>> ranked;
    for (std::size_t i = 0; i < wires_.size(); ++i) {
      ranked.emplace_back(is_wanted(wires_[i]) ? static_cast<int>(wires_[i].depth)
                                               : (wires_[i].in_vector ? 2000 : 1000),
                          i);
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), limits::channels));
    header_.info.channels_left_out += wires_.size() - ranked.size();
    std::sort(ranked.begin(), ranked.end(),
              [](const auto& a, const auto& b) { return a.second < b.second; });

    for (const auto& [rank, number] : ranked) {
      const NamedOutput& wire = wires_[number];
      // A short name goes to the outermost wire that has it, if only one does.
      const bool owns_leaf =
          std::none_of(wires_.begin(), wires_.end(), [&](const NamedOutput& other) {
            return &other != &wire && other.leaf == wire.leaf && other.depth <= wire.depth;
          });
      header_.signals[wire.identifier].taps.push_back(
          {wire.bit, channel_bit(header_.info.channels.size())});
      header_.info.channels.push_back({owns_leaf ? wire.leaf : wire.paths.front(), wire.paths});
    }
  }

  Input& input_;
  const ReadOptions& options_;
  VcdHeader header_;
  Names scopes_;
  std::vector<NamedOutput> wires_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> wire_numbers_;
  bool has_timescale_ = false;
  bool old_sigrok_ = false;
};

}  // namespace

VcdHeader read_vcd_header(Input& input, const ReadOptions& options) {
  return HeaderReader(input, options).read();
}

}  // namespace vfdproto
