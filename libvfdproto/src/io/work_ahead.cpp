#include "io/work_ahead.hpp"
#include "os/threads.hpp"

namespace vfdproto {
namespace {

/// A job is over sooner than a sleeping thread would wake.
void pause(std::unique_lock<std::mutex>& lock) {
  lock.unlock();
  std::this_thread::yield();
  lock.lock();
}

}  // namespace

WorkAhead::~WorkAhead() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  work_came_.notify_one();
  if (helper_.joinable()) helper_.join();
}

void WorkAhead::start(std::size_t count) {
  {
    const std::lock_guard lock(mutex_);
    done_.assign(count, false);
    next_ = 0;
  }
  if (count < 2 || !has_threads) return;
  if (!helper_.joinable()) helper_ = std::thread([this] { help(); });
  work_came_.notify_one();
}

void WorkAhead::wait_for(std::size_t number) {
  std::unique_lock lock(mutex_);
  while (!done_[number]) next_ < done_.size() ? run_next(lock) : pause(lock);
}

void WorkAhead::cancel() {
  std::unique_lock lock(mutex_);
  next_ = done_.size();
  while (running_ > 0) pause(lock);
}

void WorkAhead::help() {
  std::unique_lock lock(mutex_);
  for (;;) {
    work_came_.wait(lock, [this] { return closing_ || next_ < done_.size(); });
    if (closing_) return;
    run_next(lock);
  }
}

void WorkAhead::run_next(std::unique_lock<std::mutex>& lock) {
  const std::size_t number = next_++;
  ++running_;
  lock.unlock();
  job_(number);
  lock.lock();
  --running_;
  done_[number] = true;
}

}  // namespace vfdproto
