// The one list of a frame's fields, which every reader, writer and comparison goes by.
#pragma once

#include "io/output.hpp"
#include "vfdproto/frame.hpp"

namespace vfdproto {

/// Calls `visit(name, field of each frame...)`.
template <class Visit, class... S>
void for_each_setting(Visit visit, S&... settings) {
  visit("on", settings.on...);
  visit("brightness", settings.brightness...);
  visit("grids", settings.grids...);
  visit("decode_mask", settings.decode_mask...);
  visit("test", settings.test...);
  visit("blink", settings.blink...);
  visit("lines", settings.lines...);
  visit("shift", settings.shift...);
  visit("cursor", settings.cursor...);
  visit("cursor_at", settings.cursor_at...);
}

/// The same for all but `time` and `chips`.
template <class Visit, class... F>
void for_each_field(Visit visit, F&... frames) {
  visit("text", frames.text...);
  visit("segments", frames.segments...);
  visit("dots", frames.dots...);
  visit("icons", frames.icons...);
  for_each_setting(visit, frames...);
  visit("duty", frames.duty...);
  visit("refresh_hz", frames.refresh_hz...);
  visit("levels", frames.levels...);
  visit("ram", frames.ram...);
  visit("glyphs", frames.glyphs...);
  visit("keys", frames.keys...);
  visit("leds", frames.leds...);
  visit("switches", frames.switches...);
  visit("outputs", frames.outputs...);
}

/// "time_ns", the fields above, and "chips".
const Names& frame_keys();

void write_json_value(Output& out, bool value);
void write_json_value(Output& out, int value);
void write_json_value(Output& out, double value);
void write_json_value(Output& out, const std::string& value);
void write_json_value(Output& out, const Names& value);
void write_json_value(Output& out, const Bytes& value);
void write_json_value(Output& out, const std::vector<double>& values);
void write_json_value(Output& out, const std::map<std::string, Settings>& chips);

template <class T>
void write_json_field(Output& out, const Field<T>& field) {
  if (field.known()) {
    write_json_value(out, *field);
  } else {
    out << "null";
  }
}

/// Each as one object on one line, written directly: no tree is built.
void write_json_record(Output& out, const Frame& frame);
void write_json_record(Output& out, const Transfer& transfer);

/// Stands between the rows of a text in CSV, where a record is one line.
inline constexpr std::string_view csv_line_break = "␤";

}  // namespace vfdproto
