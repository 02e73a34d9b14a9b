#include "vfdproto/session.hpp"
#include "base/strings.hpp"
#include "capture/channel_lookup.hpp"
#include "capture/pushed_edges.hpp"
#include "decode/decode_job.hpp"
#include "encode/raw_transfer.hpp"

namespace vfdproto {
namespace {

CaptureInfo info_for(const BoardModel& board, const Names& channels) {
  CaptureInfo info{.file = "session"};
  for (const std::string& name : channels) info.add_channel(name);
  if (!channels.empty()) return info;
  for (const Bus& bus : board.buses) {
    for (const Role role : all_roles) {
      const bool named = !bus.pins[role].empty();
      if (!named && !bus.link->traits().draws(role)) continue;
      const std::string name = named ? std::string(without_inversion(bus.pins[role]))
                                     : usual_channel_name(board, bus, role);
      if (!find_name(info.channel_names(), name)) info.add_channel(name);
    }
  }
  for (const std::string& name : board.panel.channels) info.add_channel(name);
  return info;
}

}  // namespace

class Session::State {
 public:
  State(const BoardPtr& board, std::unique_ptr<PushedEdges> pushed, DecodeHandlers handlers,
        const DecodeOptions& options)
      : handlers_(std::move(handlers)),
        diagnostics_(handlers_.on_warning),
        pushed_(pushed.get()),
        edges_(filtered(std::move(pushed), options)),
        probed_(match_pins(board, info(), options.pins)),
        decoder_(checked_pins(), options, listeners(), diagnostics_) {}

  [[nodiscard]] const CaptureInfo& info() const { return edges_->info(); }
  [[nodiscard]] const Frame& frame() const { return frame_; }

  void set(Time time, ChannelMask channels, ChannelMask high) {
    pushed_->set(time, channels & first_channels(info().channels.size()), high);
    if (edges_->read(batch_)) decoder_.push(batch_);
  }

  Time send(const Transfer& transfer) {
    const auto [index, word] = word_for(*probed_.board, transfer);
    const Bus& bus = probed_.board->buses[index];
    const Pace pace(bus.timing, bus.default_clock());
    Drawing drawing;
    bus.link->draw(word, pace, drawing);

    const auto set_role = [this, &pins = probed_.pins[index]](Time time, Role role, bool high) {
      if (const auto& pin = pins[role])
        set(time, channel_bit(pin->channel), high != pin->inverted ? ~ChannelMask{0} : 0);
    };
    const Time start = std::max(transfer.time.value_or(Time(0)), pushed_->now());
    for (const Role role : all_roles) {
      if (bus.link->traits().draws(role))
        set_role(start, role, bus.link->traits().idles_high[role]);
    }
    // The rest shows a reader that no clock came just before the first.
    const Time origin = start + 8 * pace.half;
    for (const Drawing::Stroke& stroke : drawing.strokes)
      set_role(origin + stroke.at, stroke.role, stroke.high);
    set(origin + drawing.length, 0, 0);
    return origin + drawing.length;
  }

  void finish() {
    if (std::exchange(finished_, true)) return;
    pushed_->close();
    while (edges_->read(batch_)) decoder_.push(batch_);
    decoder_.finish();
    diagnostics_.finish();
  }

 private:
  [[nodiscard]] const ProbedBoard& checked_pins() const {
    require_pins(probed_, info());
    return probed_;
  }

  DecodeListeners listeners() {
    const auto on_frame = [this](const Frame& frame, const Snapshot& /*shown*/) {
      frame_ = frame;
      if (handlers_.on_frame) handlers_.on_frame(frame);
    };
    return {.on_frame = on_frame, .on_transfer = handlers_.on_transfer};
  }

  DecodeHandlers handlers_;
  Diagnostics diagnostics_;
  PushedEdges* pushed_;  ///< Owned by `edges_`.
  EdgeSourcePtr edges_;
  ProbedBoard probed_;
  DecodeSession decoder_;
  Edges batch_;
  Frame frame_;
  bool finished_ = false;
};

Session::Session(const Board& board, const Names& channels, DecodeHandlers handlers,
                 const DecodeOptions& options)
    : state_(std::make_unique<State>(
          model_of(board), std::make_unique<PushedEdges>(info_for(*model_of(board), channels)),
          std::move(handlers), options)) {}
Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

Names Session::channels() const { return state_->info().channel_names(); }

void Session::set(Time time, std::string_view channel, bool high) {
  state_->set(time, channel_bit(find_channel(state_->info(), channel, "a level")),
              high ? ~ChannelMask{0} : 0);
}

void Session::push(Time time, std::uint64_t levels) { state_->set(time, ~ChannelMask{0}, levels); }

Time Session::send(const Transfer& transfer) { return state_->send(transfer); }

void Session::advance(Time time) { state_->set(time, 0, 0); }

void Session::finish() { state_->finish(); }

const Frame& Session::frame() const { return state_->frame(); }

}  // namespace vfdproto
