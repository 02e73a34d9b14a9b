// A line for each frame or transfer, for people. On a terminal, what changed stands out.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/terminal_colours.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {
namespace {

Names setting_words(const Settings& settings) {
  Names parts;
  if (settings.on.known()) parts.emplace_back(*settings.on ? "on" : "off");
  if (settings.brightness.known())
    parts.push_back(formatted("brightness {}", *settings.brightness));
  if (settings.grids.known())
    parts.push_back(counted(static_cast<std::uint64_t>(*settings.grids), "grid"));
  if (settings.decode_mask.value_or(0) != 0)
    parts.push_back(formatted("decode mask {:02X}", *settings.decode_mask));
  if (settings.lines.value_or(0) == 1) parts.emplace_back("1 line");
  if (settings.shift.value_or(0) != 0) parts.push_back(formatted("shifted {}", *settings.shift));
  if (settings.cursor_at.known())
    parts.push_back(formatted("cursor at {:02X}", *settings.cursor_at));
  if (settings.blink.value_or(0) != 0) parts.emplace_back("blinking");
  if (settings.test.value_or(false)) parts.emplace_back("test mode");
  return parts;
}

/// Empty if the lit digits are alike, and about as bright as their turns allow.
std::string level_words(const Frame& frame) {
  const std::vector<double> levels = frame.levels.value_or({});
  double dimmest = 1;
  double brightest = 0;
  Names percents;
  for (const double level : levels) {
    if (level > 0) dimmest = std::min(dimmest, level);
    brightest = std::max(brightest, level);
    percents.push_back(format_real(100 * level, level < 0.1 ? 1 : 0));
  }
  if (brightest == 0) return "";
  if (dimmest < 0.75 * brightest) return formatted("levels {} %", join(percents, " "));
  const bool dimmed = brightest * static_cast<double>(levels.size()) < 0.7 * frame.duty.value_or(1);
  return dimmed ? formatted("level {} %", format_real(100 * brightest, 1)) : "";
}

class TextRecordWriter final : public RecordWriter {
 public:
  TextRecordWriter(bool colour, Output& out) : colours_{colour}, out_(out) {}

  void write(const Frame& frame) override {
    write_time(frame.time);
    if (frame.text.known()) write_rows(*frame.text);
    if (frame.icons.known() && !frame.icons->empty())
      out_ << ' ' << colours_.glowing(printable(join(*frame.icons, " ")));
    if (const std::string settings = describe_settings(frame); !settings.empty()) {
      out_ << "  " << highlighted(printable(settings), settings != describe_settings(previous_));
    }
    // The RAM of a character chip is its text over again.
    if (frame.ram.known() && frame.segments.present() == frame.text.present())
      write_ram(*frame.ram);
    write_list("keys", frame.keys, previous_.keys);
    write_list("LEDs", frame.leds, previous_.leds);
    write_list("switches", frame.switches, previous_.switches);
    // With a panel, the outputs are news only when the picture is not.
    const bool same_picture =
        frame.segments == previous_.segments && frame.icons == previous_.icons;
    if (same_picture && !frame.dots.present() &&
        (frame.outputs != previous_.outputs || !frame.text.present()))
      write_list("outputs", frame.outputs, previous_.outputs);
    if (frame.text.known() && frame.segments.known() && !frame.ram.present())
      write_odd_shapes(frame);
    out_ << '\n';
    if (frame.dots.known() && frame.dots != previous_.dots &&
        contains(frame.text.value_or("?"), '?')) {
      for (const std::string& row : *frame.dots)
        out_ << std::string(14, ' ') << colours_.glowing(printable(row)) << '\n';
    }
    previous_ = frame;
  }

  void write(const Transfer& transfer) override {
    const std::string data = transfer.bits.empty() ? format_bytes(transfer.bytes) : transfer.bits;
    write_time(transfer.time);
    if (!transfer.bus.empty()) out_ << "  " << printable(transfer.bus);
    out_ << "  " << colours_.glowing(formatted("{:<17}", data)) << "  "
         << printable(transfer.meaning) << '\n';
  }

 private:
  void write_time(std::optional<Time> time) {
    out_ << colours_.faint(formatted("{:>12}", format_moment(time.value_or(0ns))));
  }

  [[nodiscard]] std::string highlighted(const std::string& text, bool changed) const {
    return changed && previous_.time ? colours_.changed(text) : text;
  }

  void write_rows(std::string_view text) {
    out_ << ' ';
    for (const std::string_view row : rows_of(text))
      out_ << " [" << colours_.glowing(printable(row)) << ']';
  }

  void write_ram(const Bytes& ram) {
    std::size_t shown = ram.size();
    while (shown > 0 && !ram[shown - 1]) --shown;
    if (ram.size() - shown < 3) shown = ram.size();
    out_ << "  RAM";
    for (std::size_t i = 0; i < shown; ++i) {
      const std::string byte = format_bytes({ram[i]});
      out_ << ' '
           << (ram[i] ? highlighted(byte, previous_.ram.known() && (*previous_.ram)[i] != ram[i])
                      : colours_.faint(byte));
    }
    if (shown < ram.size()) out_ << colours_.faint(shown == 0 ? " unknown" : ", rest unknown");
  }

  void write_list(std::string_view label, const Field<Names>& names, const Field<Names>& before) {
    if (!names.known()) return;
    out_ << "  " << label << ' '
         << highlighted(names->empty() ? "none" : printable(join(*names, " ")), names != before);
  }

  /// A "?" alone would hide what is lit.
  void write_odd_shapes(const Frame& frame) {
    if (!contains(*frame.text, '?') || frame.segments->size() > 16) return;
    out_ << colours_.faint("  segments " + join(*frame.segments, " | "));
  }

  TerminalColours colours_;
  Output& out_;
  Frame previous_;
};

}  // namespace

std::string format_moment(Time time) {
  const std::string text = format_seconds(time);
  return text.substr(0, text.size() - 3) + " s";
}

std::string describe_settings(const Frame& frame) {
  Names parts = setting_words(frame);
  if (!frame.ram.present() && frame.on.value_or(false) && frame.duty.value_or(1) < 1)
    parts.push_back(formatted("duty {} %", format_real(*frame.duty * 100, 1)));
  if (frame.refresh_hz.known())
    parts.push_back(formatted("refresh {}", format_frequency({*frame.refresh_hz})));
  if (const std::string levels = level_words(frame); !levels.empty()) parts.push_back(levels);
  for (const auto& [name, settings] : frame.chips) {
    if (const Names own = setting_words(settings); !own.empty())
      parts.push_back(formatted("{} ({})", name, join(own, ", ")));
  }
  return join(parts, ", ");
}

std::unique_ptr<RecordWriter> make_text_record_writer(bool colour, Output& out) {
  return std::make_unique<TextRecordWriter>(colour, out);
}

}  // namespace vfdproto
