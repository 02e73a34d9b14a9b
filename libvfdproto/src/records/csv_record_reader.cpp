#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/csv.hpp"
#include "io/json_reader.hpp"
#include "records/fields.hpp"
#include "records/record_reader.hpp"

namespace vfdproto {
namespace {

struct Column {
  std::string key;  ///< Empty for a column that is left out.
  int time_exponent = 0;
};

bool is_one_of(const std::string& key, std::initializer_list<std::string_view> keys) {
  return contains(keys, key);
}

std::optional<Column> column_for(std::string_view heading) {
  if (const auto exponent = time_heading_exponent(heading)) return Column{"time_ns", *exponent};
  const Names keys = record_keys();
  const auto index = find_name(keys, join(words(heading), "_"));
  if (index) return Column{keys[*index]};
  return trim(heading).empty() ? std::optional(Column()) : std::nullopt;
}

/// True if leaving the column out would probably drop something that was meant as a field.
bool resembles_field(std::string_view heading) {
  const std::string name = lower(heading.substr(0, 64));
  const Names parts = words(name, "[]()_/-");
  if (!parts.empty() && is_one_of(parts[0], {"time", "timestamp", "t"})) return true;
  const Names keys = record_keys();
  return std::any_of(keys.begin(), keys.end(), [&](const std::string& key) {
    return key.size() > 3 && edit_distance(name, key) <= (key.size() > 7 ? 2U : 1U);
  });
}

/// Empty if the cell leaves its field out.
std::optional<Json> value_of(const Column& column, const std::string& cell) {
  const std::string& key = column.key;
  const std::string bare(trim(cell));
  if (key == "text") return Json::of(replaced(cell, csv_line_break, "\n"));
  if (same_name(bare, "null")) return Json();
  if (key == "segments" || key == "dots") return Json::of(split(cell, '|'));
  if (key == "outputs") return Json::of(words(cell, ",|"));
  if (is_one_of(key, {"icons", "keys", "leds", "switches"}))
    return Json::of(bare.empty() ? Names() : split(cell, '|'));
  if (bare.empty()) return std::nullopt;
  if (is_one_of(key, {"on", "test", "cursor"})) {
    if (const auto index = find_name({"false", "true", "0", "1", "off", "on", "no", "yes"}, bare))
      return Json::boolean(*index % 2 == 1);
  } else if (key == "time_ns") {
    if (const auto time = parse_scaled_time(bare, column.time_exponent))
      return Json::number(time->count());
  } else if (key == "levels") {
    Json list = Json::array();
    for (const std::string& part : split(bare, '|')) {
      const auto number = parse_real(part);
      list.items.push_back(number ? Json::number(*number, 6) : Json::of(part));
    }
    return list;
  } else if (key == "chips") {
    return parse_json(bare, "chips");
  } else if (is_one_of(key, {"brightness", "grids", "decode_mask", "duty", "refresh_hz", "blink",
                             "lines", "shift", "cursor_at"})) {
    const auto number = bare.ends_with('%') ? parse_share(bare) : parse_real(bare);
    if (number) return Json::number(*number, 6);
  }
  return Json::of(bare);
}

class CsvRecordReader {
 public:
  CsvRecordReader(Input& input, Diagnostics& diagnostics)
      : input_(input),
        diagnostics_(diagnostics),
        file_(std::make_shared<const std::string>(input.name())) {}

  void read(const std::function<void(const Json&)>& on_record) {
    read_heading();
    while (next_line(delimiter_)) {
      if (cells_.filled() > columns_.size()) {
        input_.fail_here(
            "{} cells, but the heading has {}; put text that holds a delimiter in quotes",
            cells_.filled(), columns_.size());
      }
      // A row of empty cells is a blank row; "" alone is a blank text.
      if (cells_.filled() > 0 || (columns_.size() == 1 && trim(line_) == "\"\""))
        on_record(record());
    }
  }

 private:
  bool next_line(std::optional<char> delimiter) {
    auto line = next_utf8_line(input_, diagnostics_);
    if (!line) return false;
    line_ = std::move(*line);
    delimiter_ = delimiter.value_or(guess_delimiter(line_));
    if (delimiter_ == ' ') delimiter_ = ',';
    if (!cells_.split(line_, delimiter_))
      input_.fail_here("a quote is never closed; close it on the same line");
    return true;
  }

  /// The heading is the first line with a known field in it; those above it are a title.
  void read_heading() {
    std::string first_line;
    while (input_.line_number() < 20 && next_line(std::nullopt)) {
      if (first_line.empty() && cells_.filled() > 0) first_line = cells_[0];
      bool known = false;
      for (std::size_t i = 0; i < cells_.size(); ++i)
        known |= !column_for(cells_[i]).value_or(Column()).key.empty();
      if (!known || line_.starts_with('#')) continue;
      for (std::size_t i = 0; i < cells_.size(); ++i) add_column(cells_[i]);
      return;
    }
    fail("{}:1: neither JSON nor CSV with a heading row: {} is no field; {}", input_.name(),
         quote(first_line), suggest(first_line, record_keys()));
  }

  void add_column(std::string_view heading) {
    const auto column = column_for(heading);
    if (!column && resembles_field(heading))
      input_.fail_here("unknown column {}; {}", quote(heading), suggest(heading, record_keys()));
    if (!column) {
      diagnostics_.report(Fault::skipped_data, std::nullopt,
                          "{}: the column {} is no field, and was left out", input_.place(),
                          quote(heading));
      columns_.emplace_back();
      return;
    }
    const auto same = [&](const Column& other) {
      return !other.key.empty() && other.key == column->key;
    };
    if (std::any_of(columns_.begin(), columns_.end(), same))
      input_.fail_here("the column {} appears twice; remove one", quote(heading));
    columns_.push_back(*column);
  }

  [[nodiscard]] Json record() const {
    Json row{.kind = Json::Kind::object, .file = file_, .line = input_.line_number()};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string& key = columns_[i].key;
      if (key.empty()) continue;
      auto value = value_of(columns_[i], std::string(without_formula_guard(cells_[i])));
      if (!value) continue;
      value->file = file_;
      value->line = row.line;
      value->path = key;
      row.set(key, std::move(*value));
    }
    // An empty picture cell beside a filled one means "not given", and not "blank".
    const auto filled = [&](std::string_view key) {
      const Json* value = row.find(key);
      return value != nullptr &&
             (!value->text.empty() || (!value->items.empty() &&
                                       (value->items.size() > 1 || !value->items[0].text.empty())));
    };
    if (filled("text") || filled("segments") || filled("dots") || filled("ram") ||
        filled("outputs")) {
      for (const char* key : {"text", "segments", "dots", "outputs"}) {
        if (!filled(key) && row.find(key) != nullptr && row[key].kind != Json::Kind::null)
          row.erase(key);
      }
    }
    if (row.find("meaning") != nullptr && row.find("bits") == nullptr &&
        row.find("bytes") == nullptr)
      row.set("bytes", Json::of(std::string()));
    return row;
  }

  Input& input_;
  Diagnostics& diagnostics_;
  std::shared_ptr<const std::string> file_;
  std::vector<Column> columns_;
  std::string line_;
  CsvCells cells_;
  char delimiter_ = ',';
};

}  // namespace

void read_csv_records(Input& input, const std::function<void(const Json&)>& on_record,
                      Diagnostics& diagnostics) {
  CsvRecordReader(input, diagnostics).read(on_record);
}

bool holds_csv_records(Input& input) {
  constexpr std::size_t sampled_lines = 8;
  std::vector<std::size_t> pictures;
  std::size_t width = 0;
  bool has_other_column = false;
  char delimiter = ',';
  CsvCells cells;
  for (const std::string& line :
       split(replaced(std::string(input.peek_lines(sampled_lines)), "\r", "\n"), '\n')) {
    if (line.starts_with('$')) return false;
    if (line.empty() || line.starts_with(';') || line.starts_with('#')) continue;
    if (pictures.empty()) delimiter = guess_delimiter(line);
    if (!cells.split(line, delimiter)) continue;
    // Under a heading such as "RAM", only the cells tell a channel from a field.
    const auto is_sample = [&](std::size_t i) {
      return is_one_of(std::string(cells[i]), {"0", "1", "X"}) ||
             (contains(cells[i], '.') && parse_real(cells[i]));
    };
    if (!pictures.empty()) {
      if (!has_other_column || !std::all_of(pictures.begin(), pictures.end(), is_sample))
        return true;
      for (std::size_t i = 1; i < width; ++i) {
        if (!is_sample(i)) return true;
      }
      continue;
    }
    has_other_column = false;
    width = cells.filled();
    for (std::size_t i = 0; i < width; ++i) {
      const auto column = column_for(cells[i]);
      has_other_column |= !column;
      if (column && is_one_of(column->key, {"text", "segments", "dots", "ram", "outputs", "icons"}))
        pictures.push_back(i);
    }
  }
  return !pictures.empty() && !has_other_column;
}

}  // namespace vfdproto
