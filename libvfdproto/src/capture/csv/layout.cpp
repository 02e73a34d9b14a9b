#include "capture/csv/layout.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/csv/preamble.hpp"
#include "capture/csv/scopes.hpp"
#include "io/csv.hpp"

namespace vfdproto {
namespace {

using Shape = CsvLayout::Shape;
using Rows = std::vector<Names>;
constexpr std::size_t sampled_rows = 32;

Rows sample_rows(Input& input, const CsvLayout& layout) {
  std::string text(input.peek_lines(sampled_rows));
  std::replace(text.begin(), text.end(), '\r', '\n');
  Rows rows;
  for (const std::string& line : split(text, '\n')) {
    Names cells = is_csv_comment(line) ? Names() : cells_of(line, layout.delimiter);
    if (layout.preamble.from_dsview && cells.size() == layout.headings.size() + 1 &&
        cells.size() > 1) {
      cells[1] = cells[0] + '.' + cells[1];
      cells.erase(cells.begin());
    }
    if (!cells.empty()) rows.push_back(std::move(cells));
  }
  return rows;
}

template <class Test>
std::size_t count_cells(const Rows& rows, std::size_t column, Test test) {
  return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), [&](const Names& row) {
    return column < row.size() && !row[column].empty() && test(row[column]);
  }));
}

std::optional<std::size_t> find_time_column(const CsvLayout& layout, const Rows& rows) {
  const Names& headings = layout.headings;
  const std::size_t not_levels =
      count_cells(rows, 0, [](std::string_view cell) { return !is_level(cell); });
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (time_heading_exponent(headings[i]) ||
        (is_time_heading(headings[i]) && headings[i].size() > 1))
      return i;
  }
  if (headings[0] == "logic" || parse_volt_heading(headings[0])) return std::nullopt;
  if (layout.preamble.from_sigrok && !layout.preamble.channel_names.empty()) {
    return headings.size() > layout.preamble.channel_names.size() && not_levels > 0
               ? std::optional<std::size_t>(0)
               : std::nullopt;
  }
  return not_levels * 2 >= rows.size() || (not_levels > 0 && is_time_heading(headings[0]))
             ? std::optional<std::size_t>(0)
             : std::nullopt;
}

/// One column of whole numbers is a word of levels; its heading or its cells give the base.
bool take_word_column(Input& input, const Rows& rows, CsvLayout& layout) {
  if (layout.columns.size() != 1 || !layout.units.empty()) return false;
  const std::size_t column = layout.columns[0].index;
  const std::string heading = squeezed(layout.headings[column]);
  const auto count = [&](auto test) { return count_cells(rows, column, test); };
  if (heading == "dataascii")
    input.fail_here("the ASCII radix loses levels; export in hex, or a column per channel");
  if (heading == "databin" || (heading != "datahex" && count([](std::string_view cell) {
                                                         return cell.starts_with("0b");
                                                       }) > 0)) {
    layout.word_base = 2;
  } else if (heading == "datadec" ||
             (layout.preamble.from_waveforms_logic && !heading.starts_with("dio"))) {
    layout.word_base = 10;
  } else if (heading != "datahex" &&
             count([](std::string_view cell) { return cell.starts_with("0x"); }) == 0) {
    const bool whole = count([](std::string_view cell) { return !parse_unsigned(cell, 16); }) == 0;
    if (heading.empty() && whole &&
        count([](std::string_view cell) { return !is_level(cell); }) > 0) {
      fail(
          "{}: one column of numbers with no heading, so their base is unknown; export with the "
          "header row, or add 'Time[s], Data[Hex]'",
          input.name());
    }
    return false;
  }
  while (layout.word_bits < 64 &&
         count([&](std::string_view cell) {
           return parse_word(cell, layout.word_base).value_or(0) >> layout.word_bits != 0;
         }) > 0) {
    layout.word_bits *= 2;
  }
  return true;
}

/// The column's first cells that are not empty. Those of a channel that begins late are further on.
Names first_cells(Input& input, const CsvLayout& layout, const Rows& rows, std::size_t column) {
  Names cells;
  const auto take = [&](const Names& row) {
    if (column < row.size() && !row[column].empty() && cells.size() < sampled_rows)
      cells.push_back(row[column]);
  };
  std::for_each(rows.begin(), rows.end(), take);
  if (!cells.empty() || rows.size() < sampled_rows / 2 || !layout.units.empty()) return cells;
  for (const std::string_view line : rows_of(input.peek_lines(limits::late_rows))) {
    if (!is_csv_comment(line)) take(cells_of(line, layout.delimiter));
  }
  return cells;
}

bool is_extra_column(const CsvLayout& layout, std::size_t column) {
  const std::string& heading = layout.headings[column];
  const Names& listed = layout.preamble.channel_names;
  if (column == layout.time_column || (heading.size() > 1 && is_time_heading(heading)) ||
      same_name(heading, "trigger [s]"))
    return true;
  if (heading.empty() && layout.units.empty() && !join(layout.headings, "").empty()) return true;
  if (!layout.units.empty() && (same_name(heading, "start") || same_name(heading, "increment")))
    return true;
  return layout.preamble.from_sigrok &&
         (heading == "Trigger" || (!listed.empty() && layout.columns.size() >= listed.size()));
}

bool look_like_volts(const Names& cells, const ReadOptions& options) {
  const auto count = [&](auto test) {
    return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), test));
  };
  const std::size_t numbers =
      count([](std::string_view cell) { return !is_level(cell) && parse_real(cell); });
  const std::size_t fractions = count([](std::string_view cell) {
    const auto value = parse_real(cell);
    return value && *value != 0 && *value != 1;
  });
  // One odd cell among levels is a mistake to report, not a sign of volts.
  return fractions > 2 || (numbers > 0 && numbers == cells.size() &&
                           (fractions > 0 || options.threshold || cells[0].size() > 3));
}

CsvLayout::Column column_for(const CsvLayout& layout, std::size_t index, const Names& cells,
                             const ReadOptions& options) {
  const std::string& heading = layout.headings[index];
  const Names& listed = layout.preamble.channel_names;
  const std::size_t number = layout.columns.size();
  CsvLayout::Column column{index, std::string(without_formula_guard(heading))};
  if (column.name.empty() || column.name == "logic")
    column.name = number < listed.size() ? listed[number] : formatted("Channel {}", number);

  const auto volts = parse_volt_heading(heading);
  column.analog = volts || !layout.units.empty() || lower(heading).ends_with("-analog") ||
                  look_like_volts(cells, options);
  column.only_zeros =
      !column.analog && std::all_of(cells.begin(), cells.end(),
                                    [](const std::string& cell) { return parse_real(cell) == 0; });
  if (index < layout.units.size())
    column.volts_per_unit = volts_per(layout.units[index]).value_or(1);
  if (volts) {
    column.volts_per_unit = volts->volts_per_unit;
    if (!volts->channel.empty()) column.aliases = {volts->channel};
    // Where nobody types the heading, as DSView's "0 (Unit: V)", the channel gives the name.
    if (!layout.time_column && !column.aliases.empty()) std::swap(column.name, column.aliases[0]);
  }
  return column;
}

void take_columns(Input& input, const Rows& rows, const ReadOptions& options, CsvLayout& layout) {
  for (std::size_t i = 0; i < layout.headings.size() && layout.columns.size() <= limits::channels;
       ++i) {
    if (is_extra_column(layout, i)) continue;
    if (const auto first = parse_pod_heading(layout.headings[i]); first && !layout.units.empty()) {
      for (std::size_t bit = 0; bit < 8; ++bit)
        layout.columns.push_back(
            {.index = i, .name = formatted("D{}", *first + bit), .pod_bit = bit});
      continue;
    }
    const Names cells = first_cells(input, layout, rows, i);
    const bool is_bus = layout.preamble.from_waveforms_logic && layout.headings.size() > 2 &&
                        std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
                          return cell != "0" && cell != "1";
                        });
    if (is_bus) continue;

    CsvLayout::Column column = column_for(layout, i, cells, options);
    column.starts_late = i >= rows[0].size() || rows[0][i].empty();
    const auto is_sample = [](std::string_view cell) {
      return is_level(cell) || same_name(cell, "z") || is_number(cell);
    };
    if (layout.headings.size() > 3 && !(column.analog && cells.empty()) &&
        std::none_of(cells.begin(), cells.end(), is_sample)) {
      options.diagnostics->report(Fault::skipped_data, std::nullopt,
                                  "{}: column {} ({}) holds no levels (0, 1 or X) and was left out",
                                  input.name(), i + 1, quote(layout.headings[i]));
      continue;
    }
    layout.columns.push_back(std::move(column));
  }
}

}  // namespace

void CsvLayout::add_channels_to(CaptureInfo& info) const {
  for (const Column& column : columns) {
    info.add_channel(column.name);
    info.channels.back().aliases = column.aliases;
  }
}

bool is_time_heading(std::string_view heading) {
  const Names parts = words(heading, "[]()_/");
  return time_heading_exponent(heading) ||
         (!parts.empty() && parts.size() <= 2 &&
          find_name({"time", "timestamp", "sample", "samples", "x-axis", "x", "t"}, parts[0]) &&
          (parts.size() == 1 || find_name({"number", "samples", "index"}, parts[1])));
}

bool is_csv_comment(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (!line.starts_with(';') && !line.starts_with('#') && !line.starts_with("//")) return false;
  // "#DIV/0!" and "#N/A" are cells that a spreadsheet spoilt.
  const std::string_view cell = line.substr(0, line.find_first_of(",;\t\"= "));
  if (cell.starts_with("#N/") || (line[0] == '#' && (cell.ends_with('!') || cell.ends_with('?'))))
    return false;
  // ";0,5;1" is a row whose first cell is empty.
  const std::size_t next = line.find_first_not_of("; ");
  return line[0] != ';' || next == std::string_view::npos ||
         (!is_digit(line[next]) && line[next] != '-');
}

std::optional<std::uint64_t> parse_word(std::string_view cell, int base) {
  if (cell.starts_with(base == 2 ? "0b" : "0x")) cell.remove_prefix(2);
  return base == 2 ? parse_unsigned(squeezed(cell), 2) : parse_unsigned(cell, base);
}

CsvLayout read_csv_layout(Input& input, const ReadOptions& options) {
  if (auto layout = side_header_layout(input)) return std::move(*layout);
  CsvLayout layout;
  read_csv_headings(input, layout);
  if (is_byte_table_heading(layout.headings)) {
    layout.shape = Shape::byte_table;
    return layout;
  }
  if (is_spi_export_heading(layout.headings)) {
    layout.shape = Shape::spi_export;
    return layout;
  }
  if (contains(layout.headings, "V DC")) {
    input.fail_here(
        "sigrok writes analog channels to CSV wrongly; save the capture as .sr instead");
  }
  const Rows rows = sample_rows(input, layout);
  if (rows.empty())
    fail("{}:{}: cannot split this row into cells", input.name(), input.line_number() + 1);
  // A lone title is no heading, and neither is a line of sigrok's under an unusual comment mark.
  const bool comment = !layout.headings.empty() && value_after(layout.headings[0], "samplerate");
  if (comment || (layout.headings.size() == 1 && rows[0].size() > 1)) layout.headings.clear();
  if (layout.headings.empty()) layout.headings.resize(rows[0].size());

  layout.time_column = find_time_column(layout, rows);
  if (layout.time_column) {
    if (*layout.time_column < rows[0].size()) layout.first_time = rows[0][*layout.time_column];
    layout.fractional_times = count_cells(rows, *layout.time_column, [](std::string_view cell) {
                                return !parse_integer(cell);
                              }) > 0;
    layout.zero_times = count_cells(rows, *layout.time_column,
                                    [](std::string_view cell) { return cell != "0"; }) == 0;
  }
  take_columns(input, rows, options, layout);
  if (layout.columns.empty())
    input.fail_here("no column holds levels (0, 1 or X) or volts; export at least clock and data");

  const auto times = std::count_if(
      layout.headings.begin(), layout.headings.end(),
      [&](const std::string& heading) { return same_name(heading, layout.headings[0]); });
  if (times > 1 && is_time_heading(layout.headings[0])) {
    layout.shape = Shape::time_per_channel;
  } else if (take_word_column(input, rows, layout)) {
    layout.shape = Shape::word;
  } else if (std::any_of(layout.columns.begin(), layout.columns.end(),
                         [](const auto& column) { return column.analog || column.pod_bit; })) {
    layout.shape = Shape::volts;
  }
  return layout;
}

}  // namespace vfdproto
