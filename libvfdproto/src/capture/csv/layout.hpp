// Works out which program wrote a CSV capture, from the lines above its first row.
#pragma once

#include "capture/edge.hpp"

namespace vfdproto {

/// What the lines above the heading say.
struct CsvPreamble {
  bool from_sigrok = false;
  bool from_dsview = false;
  bool from_waveforms_logic = false;
  Names channel_names;
  std::optional<Frequency> sample_rate;
  Time start_time{0};  ///< Of the first row, where rows have no times.
};

struct CsvLayout {
  enum class Shape {
    levels,            ///< A column for each channel.
    word,              ///< One number that holds all channels.
    volts,             ///< At least one analog column.
    time_per_channel,  ///< Logic 1.x mixed.
    byte_table,        ///< Logic 2's SPI data table.
    spi_export,        ///< A row for each SPI word, with no select line.
  };
  struct Column {
    std::size_t index;
    std::string name;
    bool analog = false;
    double volts_per_unit = 1;
    Names aliases = {};
    std::optional<std::size_t> pod_bit =
        {};                    ///< Set if the cell is a decimal number of eight levels.
    bool starts_late = false;  ///< Its first cells are empty.
    bool only_zeros = false;   ///< So far; it may yet turn out to hold volts.
  };

  Shape shape = Shape::levels;
  CsvPreamble preamble;
  char delimiter = ',';
  Names headings;  ///< One for each column; empty strings if the file has none.
  Names units;     ///< A second heading row, as oscilloscopes write.
  std::string first_time;
  bool fractional_times = false;  ///< An early time has a decimal mark or an exponent.
  bool zero_times = false;        ///< All early times are 0, as sigrok writes when it has no rate.
  std::optional<std::size_t> time_column;
  std::vector<Column> columns;  ///< Those that hold channels.
  int word_base = 16;
  std::size_t word_bits = 16;

  void add_channels_to(CaptureInfo& info) const;
};

/// Consumes everything above the first row.
CsvLayout read_csv_layout(Input& input, const ReadOptions& options);
bool is_time_heading(std::string_view heading);
bool is_csv_comment(std::string_view line);
std::optional<std::uint64_t> parse_word(std::string_view cell, int base);

}  // namespace vfdproto
