// The one file that includes nlohmann/json: its parser feeds our located values.
#include "io/json_reader.hpp"

#include <nlohmann/json.hpp>
#include <unordered_set>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/text_input.hpp"

namespace vfdproto {
namespace {

/// Hands the parser UTF-8 a byte at a time, and counts lines.
class Cursor {
 public:
  Cursor(Input input, Diagnostics& diagnostics)
      : input_(std::move(input)), diagnostics_(diagnostics) {}

  bool at_end() { return pending_.empty() && input_.window().empty() && !input_.fill(); }

  char take() {
    if (pending_.empty() && (input_.window().front() & 0x80) != 0) queue_wide_character();
    char c = 0;
    if (pending_.empty()) {
      c = input_.window().front();
      input_.consume(1);
    } else {
      c = pending_.front();
      pending_.erase(0, 1);
    }
    // A line end belongs to the line it ends: the parser reads one past a number.
    if (previous_ == '\n' || (previous_ == '\r' && c != '\n')) ++line_;
    previous_ = c;
    if (c == 0) fail_here("a NUL byte; is this a JSON file?");
    if (++taken_ > limits::json_value_bytes) {
      fail_here(
          formatted("one value is larger than the limit of {} bytes", limits::json_value_bytes));
    }
    return c;
  }

  /// Skips what may stand between two values. False at the end of the input.
  bool skip_to_value() {
    if (!pending_.empty()) return true;  // The parser read past a number, into a wide character.
    while (!at_end()) {
      // Looking two bytes ahead of any other character could wait on a pipe.
      const std::string_view next = input_.peek(input_.window().front() == '/' ? 2 : 1);
      if (is_space(next.front())) {
        take();
      } else if (next == "//") {
        while (!at_end() && !contains(std::string_view("\r\n"), take())) continue;
      } else if (next == "/*") {
        while (!at_end() && input_.peek(2) != "*/") take();
        if (at_end()) fail_here("a comment is never closed");
        input_.consume(2);
      } else {
        return true;
      }
    }
    return false;
  }

  void start_value() { taken_ = 0; }
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const std::string& name() const { return input_.name(); }
  [[noreturn]] void fail_here(std::string_view cause) const {
    fail("{}:{}: {}", name(), line_, cause);
  }

 private:
  void queue_wide_character() {
    const std::size_t length = utf8_length(input_.peek(4));
    pending_ = to_utf8(input_.window().substr(0, std::max<std::size_t>(length, 1)));
    input_.consume(std::max<std::size_t>(length, 1));
    if (length != 0) return;
    diagnostics_.report_once(Fault::text_encoding,
                             "{}:{}: not UTF-8, so read as Windows-1252 ('{}'); if that is wrong, "
                             "save the file as UTF-8",
                             name(), line_, pending_);
  }

  Input input_;
  Diagnostics& diagnostics_;
  std::string pending_;
  std::uint64_t line_ = 1;
  std::size_t taken_ = 0;
  char previous_ = 0;
};

/// A Cursor as the input iterator that the parser pulls from. Reading a character consumes it,
/// since looking ahead for the next could wait on a pipe.
struct CursorIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = void;
  using reference = char;

  Cursor* cursor = nullptr;  ///< Null for the end.

  char operator*() const { return cursor->take(); }
  CursorIterator& operator++() { return *this; }
  bool operator==(const CursorIterator& other) const { return at_end() == other.at_end(); }
  [[nodiscard]] bool at_end() const { return cursor == nullptr || cursor->at_end(); }
};

/// Receives the parser's events. With `handlers`, records are passed on instead of kept.
class Builder {
 public:
  Builder(Cursor& cursor, const JsonRecordHandlers* handlers)
      : cursor_(cursor),
        handlers_(handlers),
        file_(std::make_shared<const std::string>(cursor.name())) {}

  Json parse() {
    streamed_ = false;
    start_record();
    nlohmann::json::sax_parse(CursorIterator{&cursor_}, CursorIterator{}, this,
                              nlohmann::json::input_format_t::json, /*strict=*/false,
                              /*ignore_comments=*/true);
    return std::move(root_);
  }
  /// True if the value last parsed held a list of records.
  [[nodiscard]] bool streamed() const { return streamed_; }

  bool null() { return close(open(Json::Kind::null, "")); }
  bool boolean(bool value) { return close(open(Json::Kind::boolean, value ? "true" : "false")); }
  bool number_integer(std::int64_t value) {
    return close(open(Json::Kind::number, std::to_string(value)));
  }
  bool number_unsigned(std::uint64_t value) {
    return close(open(Json::Kind::number, std::to_string(value)));
  }
  bool number_float(double /*value*/, std::string text) {
    // The lexer spells it in the C library's locale.
    std::replace(text.begin(), text.end(), ',', '.');
    return close(open(Json::Kind::number, std::move(text)));
  }
  bool string(std::string& text) { return close(open(Json::Kind::string, text)); }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return push(Json::Kind::object); }
  bool start_array(std::size_t /*size*/) { return push(Json::Kind::array); }
  bool end_object() {
    std::unordered_set<std::string_view> seen;
    for (const Json& item : open_.back().items) {
      // Records have fixed keys, which their reader checks more cheaply.
      if (list_depth_ == 0 && !seen.insert(item.key).second) {
        item.fail_here("the key {} appears twice; remove one", quote(item.key));
      }
    }
    return end_array();
  }
  bool end_array() {
    if (open_.size() == list_depth_) list_depth_ = 0;
    Json value = std::move(open_.back());
    open_.pop_back();
    return close(std::move(value));
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const std::exception& error) {
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    cursor_.fail_here(formatted("not valid JSON: {}",
                                what.substr(dash == std::string_view::npos ? 0 : dash + 3, 200)));
  }

 private:
  void start_record() {
    nodes_ = 0;
    cursor_.start_value();
  }

  Json open(Json::Kind kind, std::string text) {
    if (++nodes_ > limits::json_value_nodes) {
      cursor_.fail_here(
          formatted("one value has more than the limit of {} parts", limits::json_value_nodes));
    }
    Json value{.kind = kind, .text = std::move(text), .file = file_, .line = cursor_.line()};
    if (open_.empty() || open_.size() == list_depth_) return value;
    const Json& parent = open_.back();
    if (parent.kind == Json::Kind::object) {
      value.key = key_;
      value.path = parent.path.empty() ? key_ : parent.path + '.' + key_;
    } else {
      value.path = parent.path + '[' + std::to_string(parent.items.size()) + ']';
    }
    if (value.path.size() > longest_path) value.path.resize(longest_path);
    return value;
  }

  bool push(Json::Kind kind) {
    if (open_.size() >= limits::json_depth) {
      cursor_.fail_here(formatted("nested deeper than the limit of {} levels", limits::json_depth));
    }
    open_.push_back(open(kind, ""));
    if (handlers_ == nullptr || kind != Json::Kind::array || list_depth_ != 0) return true;
    const bool in_document = open_.size() == 2 && find_name(handlers_->list_keys, key_);
    if (in_document) handlers_->on_document(open_.front());
    if (in_document || open_.size() == 1) {
      list_depth_ = open_.size();
      streamed_ = true;
    }
    return true;
  }

  bool close(Json value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.size() == list_depth_) {
      handlers_->on_record(value);
      start_record();
    } else {
      open_.back().items.push_back(std::move(value));
    }
    return true;
  }

  static constexpr std::size_t longest_path = 120;
  Cursor& cursor_;
  const JsonRecordHandlers* handlers_;
  std::shared_ptr<const std::string> file_;
  std::vector<Json> open_;
  Json root_;
  std::string key_;
  std::size_t list_depth_ = 0;  ///< Size of `open_` while inside the list of records.
  std::size_t nodes_ = 0;
  bool streamed_ = false;
};

}  // namespace

Json read_json(Input input, Diagnostics& diagnostics) {
  Cursor cursor(std::move(input), diagnostics);
  Json value = Builder(cursor, nullptr).parse();
  if (cursor.skip_to_value()) {
    cursor.take();
    cursor.fail_here("more follows the closing bracket; a file holds one value");
  }
  return value;
}

Json parse_json(std::string_view text, std::string name) {
  Diagnostics unheard;
  return read_json(as_text(Input::from_text(text, std::move(name))), unheard);
}

void read_json_records(Input input, Diagnostics& diagnostics, const JsonRecordHandlers& handlers) {
  Cursor cursor(std::move(input), diagnostics);
  Builder builder(cursor, &handlers);
  while (cursor.skip_to_value()) {
    const Json value = builder.parse();
    if (!builder.streamed()) {
      handlers.on_record(value);
    } else if (value.kind == Json::Kind::object) {
      handlers.on_document(value);
    }
  }
}

}  // namespace vfdproto
