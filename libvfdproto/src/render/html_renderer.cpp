// One self-contained page: data/html/timeline.html, with the viewer that the web page uses too. The
// records go in as JSON, and the viewer only ever sets them as text. web/src/viewer/timeline.ts
// describes them.
#include "base/embedded.hpp"
#include "base/strings.hpp"
#include "board/board_names.hpp"
#include "io/markup.hpp"
#include "records/fields.hpp"
#include "records/option_values.hpp"
#include "records/record_writer.hpp"
#include "render/renderer.hpp"

namespace vfdproto {
namespace {

/// A browser copes with this many; the page says if there were more.
constexpr std::uint64_t most_records = 50'000;

std::string cell_string(const std::vector<Cell>& cells) {
  std::string text;
  for (const Cell cell : cells) text += "01?0"[static_cast<std::size_t>(cell)];
  return text;
}

/// A lit lamp is 1, or 2 to 5 for its shade.
std::string lamp_string(const Scene& scene) {
  std::string text = cell_string(scene.lamps);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '1') text[i] = static_cast<char>('1' + static_cast<int>(scene.shades[i]));
  }
  return text;
}

Names keys_on(const BoardModel& board) {
  if (!board.panel.key_names.empty()) return board.panel.key_names;
  Names keys;
  for (const BoardChip& part : board.chips) {
    for (const std::string& key : keys_of(part.chip)) keys.push_back(part.prefix + key);
  }
  return keys;
}

/// With every pin named, so that nothing is left to guess. Several buses have theirs in the board.
DecodeOptions settled_options(const DecodeJob& job) {
  DecodeOptions options = job.options;
  if (job.probed.pins.size() != 1) return options;
  options.pins.clear();
  for (const Role role : all_roles) {
    if (const auto& pin = job.probed.pins[0][role])
      options.pins.emplace(name_of(role), channel_reference(job.info(), *pin));
  }
  return options;
}

class HtmlRenderer final : public Renderer {
 public:
  HtmlRenderer(const std::string& title, const BoardModel& board, Output& out)
      : board_(board), out_(out), page_(embedded_text("html/timeline.html").value_or("")) {
    write_up_to("{{title}}") << escape_markup(title);
    write_up_to("{{style}}") << embedded_text("html/viewer.css").value_or("");
    write_up_to("{{title}}") << escape_markup(title);
    write_up_to("{{records}}");
  }

  void describe(const DecodeJob& job) override {
    Json setup =
        Json::object().set("board", board_.source).set("read_with", json_of(settled_options(job)));
    if (job.guess) setup.set("guess", json_of(*job.guess));
    write_json(out_ << "{\"setup\": ", setup);
    out_ << "},\n";
  }

  void draw(const Frame& frame, const Snapshot& shown) override {
    if (++frames_ > most_records) return;
    scene_.show(board_, frame, shown);
    const bool lit = scene_.is_lit(board_.panel);
    if (!cover_ && lit) cover_ = scene_;
    write_json_record(out_ << "{\"frame\": ", frame);
    write_json_string(out_ << ", \"caption\": ", describe_settings(frame));
    out_.print(", \"lit\": {}", lit);
    out_.print(", \"glow\": {:.2f}, \"lamps\": \"{}\", \"bits\": \"{}\"}},\n", glow_of(frame),
               lamp_string(scene_), cell_string(scene_.bits));
  }

  void list(const Transfer& transfer) override {
    if (++transfers_ > most_records) return;
    write_json_record(out_ << "{\"transfer\": ", transfer);
    out_ << "},\n";
  }

  void finish(const std::vector<Warning>& warnings) override {
    Names notes;
    if (board_.panel_assumed)
      notes.emplace_back("The digits' wiring is assumed; the matrix shows the chip's own bits.");
    if (std::max(frames_, transfers_) > most_records) {
      notes.push_back(
          formatted("Only the first {} of {} and {} are here; choose a part with --from and --to.",
                    most_records, counted(frames_, "frame"), counted(transfers_, "transfer")));
    }
    for (const Warning& warning : warnings)
      notes.push_back((warning.time ? format_moment(*warning.time) + ": " : "") + warning.message);
    write_json(out_,
               Json::object().set("keys", Json::of(keys_on(board_))).set("notes", Json::of(notes)));
    write_svg(write_up_to("{{panel}}"), board_, cover_.value_or(scene_));
    write_up_to("{{script}}") << embedded_text("html/viewer.js").value_or("");
    out_ << page_;
  }

 private:
  Output& write_up_to(std::string_view placeholder) {
    const std::size_t at = page_.find(placeholder);
    out_ << page_.substr(0, at);
    page_.remove_prefix(at + placeholder.size());
    return out_;
  }

  const BoardModel& board_;
  Output& out_;
  std::string_view page_;
  Scene scene_;
  std::optional<Scene> cover_;  ///< The first that is lit, on which the viewer opens.
  std::uint64_t frames_ = 0;
  std::uint64_t transfers_ = 0;
};

}  // namespace

std::unique_ptr<Renderer> make_html_renderer(const std::string& title, const BoardModel& board,
                                             Output& out) {
  return std::make_unique<HtmlRenderer>(title, board, out);
}

}  // namespace vfdproto
