#include "capture/sigrok/sample_scanner.hpp"

#include <cstring>

#include "io/repeats.hpp"
#include "os/threads.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t buffer_bytes = 1U << 19;  // Stays in the second-level cache.
constexpr std::size_t batch_changes = 1U << 11;
constexpr std::size_t batches_ahead = 8;

}  // namespace

SampleScanner::SampleScanner(std::vector<Piece> pieces, std::size_t unit_size,
                             std::vector<std::size_t> bits, SampleClock clock)
    : pieces_(std::move(pieces)),
      unit_size_(unit_size),
      bits_(std::move(bits)),
      clock_(std::move(clock)) {
  if (!has_threads) return;
  for (std::size_t i = 0; i < std::min(workers_.size(), pieces_.size()); ++i) {
    workers_.at(i).thread = std::thread([this, i] { work(i); });
  }
}

SampleScanner::~SampleScanner() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (Worker& worker : workers_) {
    if (worker.thread.joinable()) worker.thread.join();
  }
}

/// The bytes of one sample come singly, and samples can be less than a nanosecond apart.
inline void SampleScanner::Batch::add(Time time, ChannelMask high) {
  if (!changes.empty() && changes.back().time == time) changes.pop_back();
  if (!changes.empty() && changes.back().levels.high == high) return;
  Edge& edge = changes.emplace_back();
  edge.time = time;
  edge.levels.high = high;
}

bool SampleScanner::next(Edges& changes) {
  if (piece_ == pieces_.size()) return false;
  Worker& worker = workers_.at(piece_ % workers_.size());
  if (!has_threads && worker.ready.empty()) scan_piece(pieces_[piece_], worker);
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !worker.ready.empty(); });
  Batch batch = std::move(worker.ready.front());
  worker.ready.pop_front();
  worker.spare.push_back(std::exchange(changes, std::move(batch.changes)));
  lock.unlock();
  changed_.notify_all();
  if (batch.error) std::rethrow_exception(batch.error);
  if (batch.ends_piece) ++piece_;
  return true;
}

void SampleScanner::work(std::size_t number) {
  for (std::size_t i = number; i < pieces_.size(); i += workers_.size()) {
    if (!scan_piece(pieces_[i], workers_.at(number))) return;
  }
}

bool SampleScanner::scan_piece(const Piece& piece, Worker& worker) {
  Batch batch;
  try {
    return piece.open_changes ? scan_changes(piece, worker, batch) : scan(piece, worker, batch);
  } catch (...) {
    batch.error = std::current_exception();
    deliver(worker, batch);
    return false;
  }
}

bool SampleScanner::scan(const Piece& piece, Worker& worker, Batch& batch) {
  std::vector<char>& buffer = worker.samples;
  buffer.resize(buffer_bytes);
  const auto source = piece.open();
  std::int64_t first_sample = piece.first_sample;  // The number of the buffer's first sample.
  std::size_t held = 0;
  while (const std::size_t count = source->read({buffer.data() + held, buffer.size() - held})) {
    held += count;
    const std::size_t end = held - held % unit_size_;
    for (std::size_t at = 0; at < end;) {
      const ChannelMask high = levels_of(&buffer[at]);
      if (batch.changes.empty() || high != batch.changes.back().levels.high) {
        batch.add(clock_.time_of(first_sample + static_cast<std::int64_t>(at / unit_size_)), high);
        if (batch.changes.size() == batch_changes && !deliver(worker, batch)) return false;
      }
      at += unit_size_;
      const std::size_t same = repeat_length(buffer.data() + at, end - at, unit_size_);
      at += unit_size_ == 1 ? same : same - same % unit_size_;
    }
    std::memmove(buffer.data(), buffer.data() + end, held - end);
    held -= end;
    first_sample += static_cast<std::int64_t>(end / unit_size_);
  }
  batch.ends_piece = true;
  return deliver(worker, batch);
}

[[gnu::flatten]] bool SampleScanner::scan_changes(const Piece& piece, Worker& worker,
                                                  Batch& batch) {
  ChangeInflater inflater = piece.open_changes();
  const int unit_shift = std::countr_zero(unit_size_);
  const bool in_order = bits_.back() == bits_.size() - 1;
  const ChannelMask used = first_channels(bits_.size());
  batch.add(clock_.time_of(piece.first_sample), 0);
  for (auto changes = inflater.read(); !changes.empty(); changes = inflater.read()) {
    for (const ChangeInflater::Change& change : changes) {
      ChannelMask high = change.sample & used;
      if (!in_order) {
        high = 0;
        for (auto bit = bits_.rbegin(); bit != bits_.rend(); ++bit)
          high = high * 2 + (change.sample >> *bit & 1);
      }
      batch.add(clock_.time_of(piece.first_sample +
                               static_cast<std::int64_t>(change.offset >> unit_shift)),
                high);
    }
    if (batch.changes.size() >= batch_changes && !deliver(worker, batch)) return false;
  }
  batch.ends_piece = true;
  return deliver(worker, batch);
}

bool SampleScanner::deliver(Worker& worker, Batch& batch) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock,
                [&] { return stopping_ || !has_threads || worker.ready.size() < batches_ahead; });
  if (stopping_) return false;
  worker.ready.push_back(std::exchange(batch, {}));
  if (!worker.spare.empty()) {
    batch.changes = std::move(worker.spare.back());
    batch.changes.clear();
    worker.spare.pop_back();
  }
  lock.unlock();
  changed_.notify_all();
  batch.changes.reserve(2 * batch_changes);
  return true;
}

ChannelMask SampleScanner::levels_of(const char* sample) const {
  ChannelMask high = 0;
  for (auto bit = bits_.rbegin(); bit != bits_.rend(); ++bit) {
    high = high * 2 + (static_cast<std::uint8_t>(sample[*bit / 8]) >> (*bit % 8) & 1U);
  }
  return high;
}

}  // namespace vfdproto
