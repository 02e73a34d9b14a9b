// Logic 2's data table for its SPI analyzer.
#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/csv/byte_drawer.hpp"
#include "capture/csv/rows.hpp"

namespace vfdproto {
namespace {

class ByteTableReader final : public ByteDrawer {
 public:
  explicit ByteTableReader(CsvRows rows) : ByteDrawer(rows.input.name()), rows_(std::move(rows)) {
    if (!column("mosi") && !column("miso")) {
      rows_.input.fail_here(
          "this data table has no SPI bytes (no mosi column); export the raw data, or the SPI "
          "analyzer's rows");
    }
    add_channels(column("mosi") && column("miso"));
  }

 private:
  [[nodiscard]] std::optional<std::size_t> column(std::string_view heading) const {
    return find_name(rows_.layout.headings, heading);
  }
  [[nodiscard]] std::string_view cell(std::string_view heading) const {
    return rows_.cells[column(heading).value_or(SIZE_MAX)];
  }

  bool produce() override {
    do {
      if (!rows_.next_row()) {
        if (!analyzer_)
          fail(
              "{}: the table has no enable rows, so transfers cannot be told apart; set STB as the "
              "analyzer's Enable channel, or export the raw data",
              info_.file);
        return false;
      }
      read_row();
    } while (!batch_full() && rows_.input.has_line());
    return true;
  }

  void read_row() {
    const std::string type = lower(cell("type"));
    if (type == "enable" && !analyzer_) analyzer_ = cell("name");
    if (type == "enable" && analyzer_ != cell("name")) {
      rows_.diagnostics->report_once(Fault::skipped_data,
                                     "{}: the table holds several SPI analyzers; only {} is read",
                                     rows_.input.place(), quote(*analyzer_));
    }
    if (analyzer_ != cell("name")) return;
    const auto start = start_time();
    if (!start) return;

    if (type == "enable" || type == "disable") {
      draw_strobe(*start, type == "enable");
    } else if (type == "result") {
      read_byte(*start);
    } else {
      rows_.diagnostics->report(Fault::skipped_data, start,
                                "{}: the analyzer reports {} here, and its bytes are lost",
                                rows_.input.place(), quote(type));
    }
  }

  std::optional<Time> start_time() {
    auto start = parse_scaled_time(cell("start_time"), 9);
    if (const auto stamp = parse_iso_time(cell("start_time"))) {
      if (!origin_) origin_ = stamp;
      start = *stamp - *origin_;
    }
    if (!start || *start < previous_start_) {
      rows_.reject(start ? "time runs backwards; sort the rows by time"
                         : formatted("{} is not a time", quote(cell("start_time"))));
      return std::nullopt;
    }
    return previous_start_ = *start;
  }

  void read_byte(Time start) {
    const std::string_view sent_cell = cell("mosi").empty() ? cell("miso") : cell("mosi");
    const auto sent = parse_table_byte(sent_cell);
    if (!sent || *sent > 0xFF) {
      rows_.reject(formatted(
          "{} is not a byte; set the analyzer to 8 bits and hexadecimal, and export again",
          quote(sent_cell)));
      return;
    }
    const std::uint64_t answer = parse_table_byte(cell("miso")).value_or(*sent);
    const Time step =
        std::clamp<Time>(parse_scaled_time(cell("duration"), 9).value_or(0ns), 0ns, 1s) / 16;
    draw_byte(start, step, *sent, answer);
  }

  CsvRows rows_;
  std::optional<std::string> analyzer_;
  std::optional<Time> origin_;
  Time previous_start_ = Time::min();
};

}  // namespace

EdgeSourcePtr read_csv_byte_table(CsvRows rows) {
  return std::make_unique<ByteTableReader>(std::move(rows));
}

}  // namespace vfdproto
