#include "vfdproto/board.hpp"
#include "board/board_model.hpp"
#include "io/json_reader.hpp"
#include "io/output.hpp"

namespace vfdproto {

const BoardPtr& model_of(const Board& board) { return board.model_; }

Board Board::from_chips(const Names& chips, const ChipOptions& options) {
  return Board(board_of_chips(chips, options));
}

Board Board::load(const std::string& name_or_path, const ChipOptions& options) {
  std::optional<std::string> warning;
  Diagnostics diagnostics([&warning](const Warning& each) { warning = each.message; });
  const BoardPtr model = load_board(name_or_path, options, diagnostics);
  if (!warning) return Board(model);
  const auto copy = std::make_shared<BoardModel>(*model);
  copy->encoding_warning = warning;
  return Board(copy);
}

Board Board::parse(std::string_view json, const ChipOptions& options) {
  return Board(build_board(parse_json(json, "board"), options));
}

std::string Board::to_json() const {
  return written_by([this](Output& out) { write_pretty_json(out, model_->source); });
}

const Names& Board::chip_files() const { return model_->files; }

Board board_from(BoardPtr model) { return Board(std::move(model)); }

std::optional<std::string> Board::assumed_panel() const {
  if (!model_->panel_assumed) return std::nullopt;
  const Chip& chip = model_->chips[0].chip;
  const Json* own_words = chip.description.optional("assumed").find("panel");
  if (own_words != nullptr) return own_words->string();
  const MatrixSpec& matrix = chip.matrix;
  if (matrix.usual_segments.empty()) return std::nullopt;
  return formatted(
      "the panel is assumed: a digit a grid, {} leftmost, a to {} on {} to {}. Describe yours with "
      "--board",
      matrix.usual_order_reversed ? matrix.grids.back() : matrix.grids.front(),
      matrix.usual_segments.size() > 7 ? "g and dp" : "g", matrix.usual_segments.front(),
      matrix.usual_segments.back());
}

}  // namespace vfdproto
