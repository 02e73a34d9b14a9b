#include "check/golden_writer.hpp"

#include "base/strings.hpp"
#include "check/frame_comparer.hpp"
#include "check/frame_sifter.hpp"
#include "check/record_spool.hpp"
#include "records/option_values.hpp"

namespace vfdproto {
namespace {

Names fields_for(const Names& asked) {
  Names fields;
  for (const std::string& field : asked) {
    const auto index = find_name(frame_keys(), field);
    if (!index) fail("no field {}; {}", quote(field), suggest(field, frame_keys()));
    fields.push_back(frame_keys()[*index]);
  }
  if (!asked.empty()) return fields;
  // The refresh rate is a time, and times are not compared unless asked for.
  fields = frame_keys();
  std::erase(fields, "refresh_hz");
  return fields;
}

/// Frames are set aside first, since what a golden must keep shows only at the capture's end.
std::uint64_t write_frames(DecodeJob& job, const GoldenPlan& plan, RecordWriter& writer) {
  const Panel& panel = job.board().panel;
  const Names fields = fields_for(plan.fields);
  const bool has_text = contains(fields, "text") && panel.shows_text();
  const Names shape_fields =
      panel.characters ? Names{"ram", "glyphs"} : Names{panel.has_field() ? "dots" : "segments"};
  Names with_on = fields;
  with_on.emplace_back("on");
  Names with_shapes = with_on;
  with_shapes.insert(with_shapes.end(), shape_fields.begin(), shape_fields.end());

  RecordSpool spool;
  FrameSifter sifter(job.board(), fields, plan.hold, [&](const SiftedFrame& sifted) {
    if (sifted.may_be_passed_over()) return;
    const bool needs_shapes = has_text && !text_tells_all(panel, sifted.lamps);
    Frame frame = sifted.frame;
    keep_fields(frame, needs_shapes ? with_shapes : with_on);
    if (needs_shapes) writer.expect_fields(shape_fields);
    if (find_name(plan.fields, "test") && !frame.test.present()) frame.test = false;
    spool.keep(frame);
  });
  sift(job, sifter);

  spool.rewind();
  std::uint64_t count = 0;
  Frame previous;
  while (auto frame = spool.next_frame()) {
    if (!contains(fields, "on") && !(has_text && sifter.was_never_on())) frame->on = {};
    previous.time = frame->time;
    if (*frame == previous) continue;
    writer.write(previous = *frame);
    ++count;
  }
  return count;
}

}  // namespace

std::uint64_t write_golden(DecodeJob& job, const GoldenPlan& plan, Output& out) {
  const auto writer = make_record_writer(plan.style, &job.board(), out);
  Json flags = json_of(job.options);
  if (plan.hold > Time(0)) flags.set("hold", json_of(plan.hold));
  writer->note_read_with(flags);

  std::uint64_t count = 0;
  if (plan.style.kind == RecordKind::frames) {
    count = write_frames(job, plan, *writer);
  } else {
    run_decode(job, {.on_transfer = [&](const Transfer& transfer) {
                 writer->write(transfer);
                 ++count;
               }});
  }
  if (count == 0)
    throw NoResult(formatted(
        "{}: nothing was decoded that a golden could hold; check --chip, --pins and --fields",
        job.info().file));
  writer->finish({});
  return count;
}

}  // namespace vfdproto
