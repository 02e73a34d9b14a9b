// Saleae's SPI analyzer export, and Logic 1.x's list of decoded results. A row is one word. Neither
// records the select line or the radix, so all rows are read first and both are judged from them.
#include <cmath>
#include <map>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/csv/byte_drawer.hpp"
#include "capture/csv/rows.hpp"
#include "io/spool.hpp"

namespace vfdproto {
namespace {

constexpr std::int16_t no_value = -1;

/// A cell such as "7" is seven in decimal, and 0x37 in the ASCII radix.
struct WordCell {
  std::int16_t value = no_value;
  bool is_lone_digit = false;
};

struct ExportedWord {
  Time time;
  std::int64_t packet;            ///< Negative if the row has none.
  std::array<WordCell, 2> lines;  ///< MOSI and MISO.
};

/// Tells the spacing of a transfer's words from the pauses between transfers.
class GapTally {
 public:
  void add(Time gap) {
    ++counts_[static_cast<int>(steps_per_octave *
                               std::log2(static_cast<double>(std::max(gap, 1ns).count())))];
    ++total_;
  }

  [[nodiscard]] Time usual_spacing() const { return total_ == 0 ? 8us : time_of(usual()->first); }

  /// In the first clear stretch above the usual spacing, and at most four times that.
  [[nodiscard]] Time shortest_pause() const {
    if (total_ == 0) return Time::max();
    int step = usual()->first;
    const int last = step + 2 * steps_per_octave;
    for (auto next = std::next(usual());
         next != counts_.end() && next->first <= step + clear_steps && step < last; ++next)
      step = next->first;
    return time_of(std::min(step + clear_steps, last));
  }

 private:
  static constexpr int steps_per_octave = 8;
  static constexpr int clear_steps = 4;

  static Time time_of(int step) {
    return scaled(1ns, std::exp2(static_cast<double>(step) / steps_per_octave));
  }

  /// The shortest but for a few.
  [[nodiscard]] std::map<int, std::uint64_t>::const_iterator usual() const {
    auto step = counts_.begin();
    for (std::uint64_t seen = step->second; seen <= total_ / 10; seen += step->second) ++step;
    return step;
  }

  std::map<int, std::uint64_t> counts_;
  std::uint64_t total_ = 0;
};

class SpiExportReader final : public ByteDrawer {
 public:
  explicit SpiExportReader(CsvRows rows)
      : ByteDrawer(rows.input.name()),
        rows_(std::move(rows)),
        packet_column_(find_name(rows_.layout.headings, "Packet ID")) {
    while (rows_.next_row()) read_row();
    if (!last_)
      fail("{}: no row holds a word of the SPI analyzer; export its results, or the raw data",
           info_.file);
    if (has_decimals_ && has_characters_)
      fail(
          "{}: some words are numbers and some characters; set the analyzer to hexadecimal, and "
          "export again",
          info_.file);
    add_channels(has_line_[0] && has_line_[1]);
    pause_ = gaps_.shortest_pause();
    spacing_ = std::min<Time>(gaps_.usual_spacing(), 1s);
    state_assumptions();
    words_.rewind();
    next_ = *words_.next();
  }

 private:
  void read_row() {
    const auto time = parse_scaled_time(
        rows_.cells[0], time_heading_exponent(rows_.layout.headings[0]).value_or(9));
    if (!time || (last_ && *time < last_->time)) {
      rows_.reject(
          time ? "time runs backwards; sort the rows by time"
               : formatted("{} is not a time; correct or delete this row", quote(rows_.cells[0])));
      return;
    }
    const auto cells = packet_column_ ? std::optional(cells_in_columns()) : cells_in_result();
    if (!cells) return;
    // A cut "6" of "64" would still be a byte.
    const std::string& last = cells->at(cells->back().empty() ? 0 : 1);
    const bool is_whole =
        last.size() >= (last.starts_with("0b") ? 10U : (last.starts_with("0x") ? 4U : 3U));
    if (rows_.input.line_was_cut() && !is_whole &&
        !trim(rows_.line).ends_with(rows_.layout.delimiter))
      return rows_.reject("it has no line end");

    ExportedWord word{
        *time, packet_column_ ? parse_integer(rows_.cells[*packet_column_]).value_or(-1) : -1};
    for (std::size_t line = 0; line < word.lines.size(); ++line) {
      if (cells->at(line).empty()) continue;
      word.lines.at(line) = read_word(cells->at(line));
      if (word.lines.at(line).value == no_value) {
        return rows_.reject(formatted(
            "{} is not a byte; set the analyzer to 8 bits and hexadecimal, and export again",
            quote(cells->at(line))));
      }
      has_line_.at(line) = true;
    }
    if (word.lines[has_line_[0] ? 0 : 1].value == no_value)
      return rows_.reject("this row lacks its word; export again");
    if (last_) gaps_.add(word.time - last_->time);
    has_packets_ |= last_ && last_->packet >= 0 && word.packet > last_->packet;
    words_.push(word);
    last_ = word;
  }

  [[nodiscard]] std::array<std::string, 2> cells_in_columns() const {
    const auto cell = [this](std::string_view heading) {
      return std::string(rows_.cells[find_name(rows_.layout.headings, heading).value_or(SIZE_MAX)]);
    };
    return {cell("MOSI"), cell("MISO")};
  }

  /// From "MOSI: 64;  MISO: 255". Empty for a row of another analyzer.
  std::optional<std::array<std::string, 2>> cells_in_result() {
    const std::string_view result = rows_.cells[2];
    const bool is_word = result.starts_with("MOSI:") || result.starts_with("MISO:");
    if (is_word && !analyzer_) analyzer_ = rows_.cells[1];
    if (!is_word || analyzer_ != rows_.cells[1]) {
      rows_.diagnostics->report_once(
          Fault::skipped_data,
          "{}: rows that are no word of the first SPI analyzer, such as {}, were left out",
          rows_.input.place(), quote(result));
      return std::nullopt;
    }
    const std::size_t reply_start = std::min(result.find("MISO:"), result.size());
    std::string_view sent = trim(result.substr(0, reply_start));
    if (reply_start < result.size() && sent.ends_with(';')) sent.remove_suffix(1);
    const auto value = [](std::string_view part) {
      return std::string(trim(part.substr(std::min<std::size_t>(part.size(), 5))));
    };
    return std::array{value(sent), value(result.substr(reply_start))};
  }

  WordCell read_word(std::string_view cell) {
    // The "ASCII and hex" radix: "A (0x41)".
    if (const std::size_t hex = cell.rfind("(0x");
        hex != std::string_view::npos && cell.ends_with(')'))
      cell = cell.substr(hex + 1, cell.size() - hex - 2);
    auto value = parse_unsigned(cell);
    if (value && cell.size() == 1) return {static_cast<std::int16_t>(*value), true};
    has_decimals_ |= value.has_value();
    has_characters_ |= !value && !cell.starts_with("0x") && !cell.starts_with("0b");
    if (cell == "COMMA" || cell == "' '") {
      value = cell == "COMMA" ? ',' : ' ';
    } else if (cell.size() > 2 && cell.starts_with('\'') && cell.ends_with('\'')) {
      value = parse_unsigned(cell.substr(1, cell.size() - 2));
    } else if (!value) {
      value = parse_table_byte(cell);
    }
    return {value && *value <= 0xFF ? static_cast<std::int16_t>(*value) : no_value};
  }

  void state_assumptions() const {
    rows_.diagnostics->report_once(
        Fault::assumption,
        "{}: this export has bytes and no edges. The bit order is assumed to be the chip's own; {} "
        "to end a transfer{}{}",
        info_.file,
        has_packets_ || pause_ == Time::max()
            ? "a new packet number is taken"
            : formatted("a pause of over {} from byte to byte is assumed", format_duration(pause_)),
        has_decimals_ ? "; numbers are read as decimal" : "",
        has_line_[0] ? "" : "; MISO is taken as the chip's input");
  }

  [[nodiscard]] bool parts(const ExportedWord& word, const ExportedWord& next) const {
    if (has_packets_ && (word.packet >= 0 || next.packet >= 0)) return word.packet != next.packet;
    return next.time - word.time > pause_;
  }

  [[nodiscard]] std::uint64_t byte_of(WordCell cell) const {
    return static_cast<std::uint8_t>(cell.value +
                                     (cell.is_lone_digit && has_characters_ ? '0' : 0));
  }

  bool produce() override {
    while (!batch_full()) {
      const ExportedWord word = next_;
      const ExportedWord* next = words_.next();
      const Time step =
          std::min(spacing_, next != nullptr ? next->time - word.time : spacing_) / 20;
      if (!std::exchange(selected_, true)) draw_strobe(word.time, true);
      draw_byte(word.time + step, step, byte_of(word.lines[has_line_[0] ? 0 : 1]),
                byte_of(word.lines[1]));
      selected_ = next != nullptr && !parts(word, *next);
      if (!selected_) draw_strobe(word.time + 18 * step, false);
      if (next == nullptr) return false;
      next_ = *next;
    }
    return true;
  }

  CsvRows rows_;
  std::optional<std::size_t> packet_column_;
  std::optional<std::string> analyzer_;
  Spool<ExportedWord> words_;
  std::optional<ExportedWord> last_;
  GapTally gaps_;
  std::array<bool, 2> has_line_{};
  bool has_packets_ = false;
  bool has_decimals_ = false;
  bool has_characters_ = false;
  Time pause_{0};
  Time spacing_{0};
  ExportedWord next_{};
  bool selected_ = false;
};

}  // namespace

EdgeSourcePtr read_csv_spi_export(CsvRows rows) {
  return std::make_unique<SpiExportReader>(std::move(rows));
}

}  // namespace vfdproto
