// CSV with logic levels. Any row can take the general path. A regular one also leaves a pattern,
// and the rows that fit it are then read without being split.
#include "base/strings.hpp"
#include "capture/change_reader.hpp"
#include "capture/csv/row_pattern.hpp"
#include "capture/csv/rows.hpp"
#include "capture/csv/sliced_rows.hpp"
#include "io/repeats.hpp"

namespace vfdproto {
namespace {

class LevelsReader final : public ChangeReader {
 public:
  LevelsReader(CsvRows rows, const ReadOptions& options)
      : ChangeReader({rows.input.name()}),
        rows_(std::move(rows)),
        times_(rows_.layout, rows_.input, options),
        options_(options),
        slices_(rows_.input, [this](std::string_view lines, TimedRows& parsed) {
          return scan_timed_rows(lines, parsed);
        }) {
    const CsvLayout& layout = rows_.layout;
    info_ = times_.info(info_.file);
    if (layout.shape == CsvLayout::Shape::word) {
      for (std::size_t i = 0; i < layout.word_bits; ++i)
        info_.add_channel(formatted("Channel {}", i));
    } else {
      layout.add_channels_to(info_);
    }
    const bool timed = layout.time_column.has_value();
    has_patterns_ = layout.shape == CsvLayout::Shape::levels &&
                    layout.time_column.value_or(0) == 0 && timed != times_.counts_rows() &&
                    layout.headings.size() == layout.columns.size() + (timed ? 1 : 0);
  }

 private:
  struct TimedRows {
    Edges room;
    std::span<const Edge> changes;  ///< With the first row and the last, whatever they change.
    std::int64_t rows = 0;
    ChannelMask ever_high = 0;
  };

  bool produce() override {
    if (volts_) return pass_on_volts();
    if (!slices_.is_ahead() && !rows_.input.has_line()) rows_.input.peek_lines(1);
    for (;;) {
      if (pattern_.size() != 0 && times_.counts_rows()) read_samples();
      if (pattern_.size() != 0 && !times_.counts_rows() && read_timed_rows()) return true;
      if (batch_full() || !rows_.input.has_line()) return true;
      if (!rows_.next_line()) break;
      if (rows_.cells.filled() == 0) continue;
      if (hand_over_to_volts()) return true;
      read_any_row();
    }
    if (times_.counts_rows() && row_ > 0) emit(times_.time_of_row(row_), latest_levels());
    doubt_uniform_changes();
    return false;
  }

  /// A quiet analog line can read exactly 0 for far more rows than the layout was judged by.
  bool hand_over_to_volts() {
    if (rows_.layout.shape != CsvLayout::Shape::levels) return false;
    bool turns = false;
    for (std::size_t i = 0; i < rows_.layout.columns.size(); ++i) {
      CsvLayout::Column& column = rows_.layout.columns[i];
      if ((ever_high_ & channel_bit(i)) != 0) column.only_zeros = false;
      turns |= rows_.turns_to_volts(column);
    }
    if (turns)
      volts_ = resume_csv_volts(std::move(rows_), times_, {row_, {latest_time(), latest_levels()}},
                                options_);
    return turns;
  }

  bool pass_on_volts() {
    if (!volts_->read(volt_edges_)) return false;
    for (const Edge& edge : volt_edges_) emit(edge.time, edge.levels);
    return true;
  }

  void read_any_row() {
    const CsvLayout& layout = rows_.layout;
    const auto time = rows_.time(times_, layout.time_column.value_or(0), row_, latest_time());
    if (!time) return;
    const auto levels = layout.shape == CsvLayout::Shape::word ? read_word() : read_columns();
    if (!levels) return;
    if (would_lose_pulse(*time, *levels)) {
      rows_.input.fail_here(
          "the times are rounded so far that edges merge: a pulse begins and ends at {}. Use the "
          "analyzer's own export, not one saved from a spreadsheet",
          quote(rows_.cells[layout.time_column.value_or(0)]));
    }
    if (*time == latest_time() && *levels != latest_levels()) {
      rows_.diagnostics->report(Fault::shared_time, time,
                                "{}: two rows share this time and count as one moment; if a "
                                "spreadsheet rounded the times, use the original export",
                                rows_.input.place());
    }
    take(*time, *levels);
    ++row_;
    if (has_patterns_) learn_pattern();
  }

  [[nodiscard]] std::optional<Levels> read_columns() const {
    Levels levels;
    for (std::size_t i = 0; i < rows_.layout.columns.size(); ++i) {
      const auto level = rows_.level(rows_.layout.columns[i]);
      if (!level) return std::nullopt;
      levels.high |= level->high << i;
      levels.unknown |= level->unknown << i;
    }
    return levels;
  }

  [[nodiscard]] std::optional<Levels> read_word() const {
    const CsvLayout& layout = rows_.layout;
    const std::string_view cell = rows_.cells[layout.columns[0].index];
    const auto word = parse_word(cell, layout.word_base);
    if (word && *word <= first_channels(layout.word_bits)) return Levels{*word, 0};
    rows_.reject(formatted("{} is not a {}-bit number in base {}; correct or delete this row",
                           quote(cell), layout.word_bits, layout.word_base));
    return std::nullopt;
  }

  void learn_pattern() {
    // The line's end is still in the buffer, just ahead of the window.
    std::string_view text(rows_.line.data(), static_cast<std::size_t>(rows_.input.window().data() -
                                                                      rows_.line.data()));
    if (!times_.counts_rows()) {
      const std::string_view time = text.substr(0, text.find(rows_.layout.delimiter));
      if (contains(time, ',')) decimal_mark_ = ',';
      text.remove_prefix(time.size());
    }
    pattern_.learn(text, info_.channels.size());
  }

  /// False if it stopped at a row that is for the general path.
  bool read_timed_rows() {
    const auto& slice = slices_.next();
    const TimedRows& parsed = slice.parsed;
    if (slice.bytes_parsed == 0 || parsed.changes.front().time <= latest_time()) {
      slices_.drop();
      return false;
    }
    emit_changes(parsed.changes);
    changes_ += std::ssize(parsed.changes) - 1;
    ever_high_ |= parsed.ever_high;
    advance(slice.bytes_parsed, parsed.rows);
    return slice.bytes_parsed == slice.lines.size();
  }

  [[gnu::flatten]] std::size_t scan_timed_rows(std::string_view lines, TimedRows& parsed) const {
    constexpr std::size_t more_room = 256;
    const LevelsPattern pattern = pattern_;  // A copy, which no store below can alias.
    const char* const end = lines.data() + lines.size();
    const auto fits = [&](const char* at) {
      return end - at >= static_cast<std::ptrdiff_t>(pattern.size()) && pattern.fits(at);
    };
    const char* row = lines.data();
    TimePattern time_pattern;
    Time latest = Time::min();
    ChannelMask before = 0, ever_high = 0;
    std::int64_t rows = 0;
    Edge* change = parsed.room.data();
    for (std::size_t scanned = 0; row < end; ++rows) {
      Time time = time_pattern.read(row);
      const char* at = row + time_pattern.size();
      if (time == Time::min() || !fits(at)) [[unlikely]] {
        time = times_.scan(at = row, decimal_mark_);
        if (time == Time::min() || !fits(at)) break;
        if (++scanned % 16 == 2)
          time_pattern = learn_time({row, static_cast<std::size_t>(at - row)}, time);
      }
      if (time <= latest) break;
      if (change == parsed.room.data() + parsed.room.size()) [[unlikely]] {
        parsed.room.resize(parsed.room.size() + more_room);
        change = parsed.room.data() + parsed.room.size() - more_room;
      }
      const ChannelMask high = pattern.levels(at).high;
      *change = {time, {high, 0}};
      change += high != before || rows == 0 ? 1 : 0;
      latest = time;
      before = high;
      ever_high |= high;
      row = at + pattern.size();
    }
    if (rows > 0 && change[-1].time != latest) ++change;
    parsed.changes = {parsed.room.data(), change};
    parsed.rows = rows;
    parsed.ever_high = ever_high;
    return static_cast<std::size_t>(row - lines.data());
  }

  [[nodiscard]] TimePattern learn_time(std::string_view text, Time time) const {
    TimePattern pattern;
    if (const auto last = times_.last_digits(text, decimal_mark_)) pattern.learn(text, time, *last);
    return pattern;
  }

  void read_samples() {
    const std::string_view window = rows_.input.window();
    const std::size_t width = pattern_.size();
    std::size_t done = 0;
    std::int64_t count = 0;
    while (window.size() - done >= width && !batch_full() && pattern_.fits(window.data() + done)) {
      take(times_.time_of_row(row_ + count), pattern_.levels(window.data() + done));
      done += width;
      const std::size_t repeats =
          repeat_length(window.data() + done, window.size() - done, width) / width;
      done += repeats * width;
      count += 1 + static_cast<std::int64_t>(repeats);
    }
    advance(done, count);
    if (count > 0) emit(times_.time_of_row(row_ - 1), latest_levels());
  }

  void take(Time time, Levels levels) {
    changes_ += levels != latest_levels() ? 1 : 0;
    ever_high_ |= levels.high;
    emit(time, levels);
  }

  void advance(std::size_t bytes, std::int64_t rows) {
    rows_.input.consume(bytes);
    rows_.input.count_lines(static_cast<std::uint64_t>(rows));
    row_ += rows;
  }

  /// With dedup, some sigrok versions number the rows they write instead of the samples.
  void doubt_uniform_changes() const {
    if (!rows_.layout.preamble.from_sigrok || !rows_.layout.time_column || !info_.sample_rate)
      return;
    const double samples =
        static_cast<double>(latest_time().count()) * 1e-9 * info_.sample_rate->hertz;
    if (row_ < 16 || changes_ < row_ - row_ / 5 || samples > static_cast<double>(row_) + 1) return;
    rows_.diagnostics->report_once(
        Fault::doubtful_times,
        "{}: nearly every row is a change, one sample after the last. sigrok's dedup option does "
        "that: the order is right but the times are not. Export without dedup, or as .sr",
        info_.file);
  }

  CsvRows rows_;
  CsvTimes times_;
  LevelsPattern pattern_;
  ReadOptions options_;
  bool has_patterns_ = false;
  char decimal_mark_ = '.';
  std::int64_t row_ = 0;
  ChannelMask ever_high_ = 0;
  std::int64_t changes_ = 0;
  EdgeSourcePtr volts_;
  Edges volt_edges_;
  SlicedRows<TimedRows> slices_;
};

}  // namespace

EdgeSourcePtr read_csv_levels(CsvRows rows, const ReadOptions& options) {
  return std::make_unique<LevelsReader>(std::move(rows), options);
}

}  // namespace vfdproto
