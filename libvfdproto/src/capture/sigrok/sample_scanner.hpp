#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "capture/edge.hpp"
#include "capture/sample_clock.hpp"
#include "io/change_inflater.hpp"

namespace vfdproto {

/// Finds the changes in a run of raw samples that is stored in pieces. Two threads take alternate
/// pieces, since inflating them is most of the work; each runs only a bounded way ahead.
class SampleScanner {
 public:
  struct Piece {
    std::function<std::unique_ptr<ByteSource>()> open;
    std::int64_t first_sample;
    /// If set, the faster way to the same samples.
    std::function<ChangeInflater()> open_changes = {};
  };

  /// A sample is `unit_size` bytes, and channel n is its bit `bits[n]`.
  SampleScanner(std::vector<Piece> pieces, std::size_t unit_size, std::vector<std::size_t> bits,
                SampleClock clock);
  SampleScanner(const SampleScanner&) = delete;
  SampleScanner& operator=(const SampleScanner&) = delete;
  ~SampleScanner();

  /// The next changes in order; the first of a batch may change nothing. False at the end.
  bool next(Edges& changes);

 private:
  struct Batch {
    Edges changes;
    bool ends_piece = false;
    std::exception_ptr error;

    void add(Time time, ChannelMask high);
  };
  struct Worker {
    std::thread thread;
    std::vector<char> samples;
    std::deque<Batch> ready;
    std::vector<Edges> spare;  ///< Used again, to spare the page faults.
  };

  void work(std::size_t number);
  /// False after an error, or if the scanner is shutting down.
  bool scan_piece(const Piece& piece, Worker& worker);
  bool scan(const Piece& piece, Worker& worker, Batch& batch);
  bool scan_changes(const Piece& piece, Worker& worker, Batch& batch);
  /// Leaves `batch` empty. False if the scanner is shutting down.
  bool deliver(Worker& worker, Batch& batch);
  [[nodiscard]] ChannelMask levels_of(const char* sample) const;

  std::vector<Piece> pieces_;
  std::size_t unit_size_;
  std::vector<std::size_t> bits_;
  SampleClock clock_;
  std::array<Worker, 2> workers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t piece_ = 0;
  bool stopping_ = false;
};

}  // namespace vfdproto
