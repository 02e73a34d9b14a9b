#include "api/c/request.hpp"

#include "base/strings.hpp"
#include "board/board_model.hpp"
#include "io/json_reader.hpp"
#include "io/output.hpp"
#include "records/option_values.hpp"

namespace vfdproto {

Json parse_request(const char* text) {
  if (text == nullptr) fail("the request is NULL; give a JSON object");
  return parse_json(text, "request");
}

void allow_board_keys(const Json& request, Names own) {
  own.insert(own.end(), {"chip", "board", "options"});
  request.allow_keys(own);
}

void allow_decode_keys(const Json& request, Names own) {
  for (std::string& key : decode_option_keys()) own.push_back(std::move(key));
  allow_board_keys(request, std::move(own));
}

std::optional<Board> board_in(const Json& request) {
  const ChipOptions options = pairs_at(request, "options");
  const Json* chip = request.find("chip");
  const Json* board = request.find("board");
  if (chip != nullptr && board != nullptr)
    request.fail_here("give \"chip\" or \"board\", not both: a board names its own chips");
  if (chip != nullptr) return Board::from_chips(split(join(chip->strings(), ","), ','), options);
  if (board == nullptr) return std::nullopt;
  return board->kind == Json::Kind::object ? board_from(build_board(*board, options))
                                           : Board::load(board->string(), options);
}

std::string one_line(const Json& value) {
  return written_by([&](Output& out) { write_json(out, value); });
}

}  // namespace vfdproto
