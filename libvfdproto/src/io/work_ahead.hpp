#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace vfdproto {

/// Numbered jobs that are needed in order. A second thread works ahead through them, and the caller
/// takes one on whenever it would otherwise wait.
class WorkAhead {
 public:
  /// `job` must not throw.
  explicit WorkAhead(std::function<void(std::size_t number)> job) : job_(std::move(job)) {}
  WorkAhead(const WorkAhead&) = delete;
  WorkAhead& operator=(const WorkAhead&) = delete;
  ~WorkAhead();

  /// Starts jobs 0 to `count` - 1. None may be under way.
  void start(std::size_t count);
  void wait_for(std::size_t number);
  /// Drops the jobs that have not begun, and waits for the one that has.
  void cancel();

 private:
  void help();
  void run_next(std::unique_lock<std::mutex>& lock);

  std::function<void(std::size_t)> job_;
  std::mutex mutex_;
  std::condition_variable work_came_;
  std::vector<bool> done_;
  std::size_t next_ = 0;
  std::size_t running_ = 0;
  bool closing_ = false;
  std::thread helper_;
};

}  // namespace vfdproto
