#include "records/record_writer.hpp"

namespace vfdproto {

std::unique_ptr<RecordWriter> make_record_writer(RecordStyle style, const BoardModel* board,
                                                 Output& out) {
  if (style.format == RecordFormat::text) return make_text_record_writer(style.colour, out);
  if (style.format == RecordFormat::csv) return make_csv_record_writer(board, out);
  return make_json_record_writer(style, board, out);
}

}  // namespace vfdproto
