#include "check/frame_comparer.hpp"

#include <cmath>

#include "base/strings.hpp"
#include "records/fields.hpp"

namespace vfdproto {
namespace {

/// Without the dark dots that end each row, and the dark rows that end the picture.
Names lit_dots(Names rows) {
  for (std::string& row : rows) row = replaced(row.erase(row.find_last_not_of(". ") + 1), " ", ".");
  while (!rows.empty() && rows.back().empty()) rows.pop_back();
  return rows;
}

}  // namespace

template <class T>
bool FrameComparer::agree(std::string_view key, const Field<T>& want, const Field<T>& got) const {
  if (want == got) return true;
  if constexpr (std::is_same_v<T, bool>)
    return key == "test" && want.known() && *want == got.value_or(false);
  if (!want.known() || !got.known()) return false;
  if constexpr (std::is_same_v<T, double>)
    return std::abs(*want - *got) <= (key == "duty" ? std::min(0.02, *want / 10) : *want / 50);
  if constexpr (std::is_same_v<T, std::vector<double>>) {
    const auto alike = [](double a, double b) { return std::min(a, b) >= 0.8 * std::max(a, b); };
    return std::equal(want->begin(), want->end(), got->begin(), got->end(), alike);
  }
  if constexpr (std::is_same_v<T, Names>)
    return key == "dots"       ? lit_dots(*want) == lit_dots(*got)
           : key == "segments" ? segment_sets(*want) == segment_sets(*got)
                               : name_set(*want) == name_set(*got);
  return false;
}

TextFit FrameComparer::fit_by_text_alone(const Frame& expected, const Picture& lamps) const {
  const bool has_shapes = expected.dots.known() || expected.segments.known() ||
                          expected.ram.known() || expected.outputs.known();
  return !expected.text.known() || has_shapes ? TextFit::exact
                                              : fit_of(board_.panel, lamps, *expected.text);
}

bool FrameComparer::text_agrees(const Frame& expected, const Frame& actual,
                                const Picture& lamps) const {
  if (!expected.text.known() || !actual.text.known()) return expected.text == actual.text;
  const TextFit fit = fit_by_text_alone(expected, lamps);
  if (fit != TextFit::exact) return !recorded_ && fit >= TextFit::illegible;
  return expected.text == actual.text ||
         fit_of(board_.panel, lamps, *expected.text) != TextFit::differs;
}

Names FrameComparer::differing_fields(const Frame& expected, const Frame& actual,
                                      const Picture& lamps) const {
  Names names;
  for_each_field(
      [&](std::string_view key, const auto& want, const auto& got) {
        if (want.present() &&
            !(key == "text" ? text_agrees(expected, actual, lamps) : agree(key, want, got)))
          names.emplace_back(key);
      },
      expected, actual);
  for (const auto& [name, settings] : expected.chips) {
    const auto own = actual.chips.find(name);
    bool same = std::any_of(board_.chips.begin(), board_.chips.end(),
                            [&chip = name](const BoardChip& part) { return part.name == chip; });
    for_each_setting(
        [&](const char* key, const auto& want, const auto& got) {
          same &= !want.present() || agree(key, want, got);
        },
        settings, own != actual.chips.end() ? own->second : static_cast<const Settings&>(actual));
    if (!same && !contains(names, "chips")) names.emplace_back("chips");
  }
  return names;
}

Names FrameComparer::name_set(Names names) const {
  const std::string only_prefix = board_.chips.size() == 1 ? lower(board_.chips[0].name) + '.' : "";
  for (std::string& name : names) {
    if (const auto key = find_name(board_.panel.key_names, name))
      name = board_.panel.key_positions[*key];
    name = lower(trim(name));
    if (name.starts_with(only_prefix)) name.erase(0, only_prefix.size());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<Names> FrameComparer::segment_sets(const Names& digits) const {
  std::vector<Names> sets;
  for (const std::string& digit : digits) {
    Names& names = sets.emplace_back(words(lower(digit), ","));
    std::sort(names.begin(), names.end());
  }
  sets.resize(std::max(sets.size(), board_.panel.digits.size()));
  return sets;
}

bool knows_nothing_of(const Frame& frame, const Names& fields) {
  bool nothing = true;
  for_each_field(
      [&](std::string_view key, const auto& field) {
        if (!contains(fields, key) || !field.known()) return;
        if (frame.dots.known() && (key == "text" || key == "dots")) {
          nothing &= join(*frame.dots, "").find_first_not_of('?') == std::string::npos;
        } else if (key == "text" && !frame.segments.present()) {
          nothing &= *frame.ram == Bytes(frame.ram->size());
        } else if (key == "text" || key == "segments") {
          nothing &= std::all_of(frame.segments->begin(), frame.segments->end(),
                                 [](const std::string& digit) { return digit == "?"; });
        } else {
          if constexpr (std::is_same_v<decltype(*field), const Bytes&>) {
            nothing &= *field == Bytes(field->size());
          } else {
            nothing = false;
          }
        }
      },
      frame);
  return nothing;
}

void keep_fields(Frame& frame, const Names& fields) {
  for_each_field(
      [&](const char* key, auto& field) {
        if (!contains(fields, key)) field = {};
      },
      frame);
  if (!contains(fields, "chips")) frame.chips.clear();
}

}  // namespace vfdproto
