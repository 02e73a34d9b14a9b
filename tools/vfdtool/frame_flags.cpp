#include "frame_flags.hpp"

namespace vfdtool {
namespace {

Names given(const Arguments& arguments, Names flags) {
  std::erase_if(flags, [&](const std::string& flag) { return !arguments.has(flag); });
  return flags;
}

Names picture_flags(const Arguments& arguments) {
  return given(arguments,
               {"text", "text-from", "typed", "segments", "dots", "outputs", "ram", "send"});
}

Bytes bytes_of(const std::string& text, std::string_view flag) {
  const auto bytes = parse_bytes(text);
  if (!bytes) fail("--{} {}: expected hex bytes such as \"C0 06\"", flag, quote(text));
  return *bytes;
}

}  // namespace

Flags frame_flags() {
  return {
      {"text", "TEXT", "Show this. A . or : lights the point or colon of the digit before it."},
      {"text-from", "FILE",
       "Show each line in turn, as it arrives; - is standard input, and \\n starts a panel's next "
       "row."},
      {"align", "SIDE", "Where a short text goes; left by default.", {"left", "center", "right"}},
      {"scroll", "", "Move the text across the panel, a frame a step."},
      {"typed", "KEYS",
       "Feed characters in from the left, a frame a key. \\x7F or \\b deletes, \\n clears, and "
       "other codes with no shape are ignored."},
      {"segments", "LIST", "Lit segments, with | between digits: \"b c|a b g e d dp\"."},
      {"dots", "ROWS", "The picture on a dot-matrix panel, with | between rows: \"#.#|.#.\"."},
      {"icons", "NAME,...", "Light these icons."},
      {"outputs", "NAME,...", "Set these outputs of a shift register high."},
      {"ram", "BYTES", "The display RAM in hex, from address 0; the rest is 00."},
      {"brightness", "STEP", "The chip's own step, or a share such as 50%."},
      {"duty", "SHARE",
       "The share of time lit, by PWM on the blanking pin or by the nearest step."},
      {"grids", "COUNT",
       "The display mode; by default the power-on one, if it reaches the whole panel."},
      {"off", "", "Leave the display off."},
      {"keys", "NAME,...", "Add a key read, with the chip's reply for these keys."},
      {"send", "BYTES", "Send exactly these hex bytes as one transfer.", {}, 0, true}};
}

Alignment alignment_of(const Arguments& arguments) {
  return static_cast<Alignment>(arguments.choice("align", {"left", "center", "right"}));
}

bool has_text_flag(const Arguments& arguments) {
  return !given(arguments, {"text", "text-from", "typed", "segments"}).empty();
}

void refuse_picture_flags(const Arguments& arguments) {
  const Names flags = picture_flags(arguments);
  if (!flags.empty())
    fail("{} is taken as a frames file; give that or --{}, not both", quote(arguments.operand()),
         flags[0]);
  if (arguments.has("scroll")) fail("--scroll goes with --text");
}

Frame settings_from_flags(const Arguments& arguments) {
  Frame frame;
  const bool as_share =
      arguments.text("brightness").value_or("").find_first_of("%/.") != std::string::npos;
  if (const auto step = as_share ? std::nullopt : arguments.integer("brightness"))
    frame.brightness = *step;
  if (const auto duty = arguments.share(as_share ? "brightness" : "duty")) frame.duty = *duty;
  if (const auto grids = arguments.integer("grids")) frame.grids = *grids;
  if (arguments.has("off")) frame.on = false;
  if (arguments.has("keys")) frame.keys = arguments.list("keys");
  if (arguments.has("icons")) frame.icons = arguments.list("icons");
  return frame;
}

std::vector<Frame> frames_from_flags(const Arguments& arguments, const Board& board) {
  const Names flags = picture_flags(arguments);
  Frame frame = settings_from_flags(arguments);
  if (flags.size() > 1) fail("give --{} or --{}, not both", flags[0], flags[1]);
  if (flags.empty() && frame == Frame())
    fail(
        "there is nothing to encode; give a frames file, - for standard input, or one of --text, "
        "--outputs, --ram and --send");
  if (arguments.has("scroll") && !arguments.has("text")) fail("--scroll goes with --text");
  if (arguments.has("send")) {
    if (frame != Frame())
      fail("--send sends only its own bytes; remove the other settings, or send them as bytes too");
    return {};
  }
  if (const auto ram = arguments.text("ram")) frame.ram = bytes_of(*ram, "ram");
  if (const auto outputs = arguments.text("outputs"))
    frame.outputs = filled_parts_of(*outputs, ", \t\n");
  if (const auto segments = arguments.text("segments")) frame.segments = parts_of(*segments, "|");

  if (const auto dots = arguments.text("dots")) frame.dots = parts_of(*dots, "|");
  if (arguments.has("scroll"))
    return scroll_frames(board, arguments.text("text").value_or(""), frame);
  Names texts;
  if (const auto text = arguments.text("text")) texts = {*text};
  if (const auto keys = arguments.text("typed")) texts = type_text(board, *keys);
  std::vector<Frame> frames(std::max<std::size_t>(texts.size(), 1), frame);
  for (std::size_t i = 0; i < texts.size(); ++i) frames[i].text = texts[i];
  return frames;
}

std::vector<Transfer> transfers_from_flags(const Arguments& arguments) {
  std::vector<Transfer> transfers;
  for (const std::string& text : arguments.all("send"))
    transfers.push_back({.bytes = bytes_of(text, "send")});
  return transfers;
}

}  // namespace vfdtool
