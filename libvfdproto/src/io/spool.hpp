// Storage for jobs that need two passes, so that their memory stays flat.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include "os/file.hpp"

namespace vfdproto {

/// A temporary file that is created on first use.
class ScratchFile {
 public:
  void append(std::string_view bytes) {
    if (!file_) file_.emplace(File::temporary());
    file_->write_at(size_, bytes);
    size_ += bytes.size();
  }
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const {
    return file_ ? file_->read_at(offset, into) : 0;
  }
  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  std::optional<File> file_;
  std::uint64_t size_ = 0;
};

/// A list that is written once and then read in order, as often as needed.
template <class T>
class Spool {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  void push(const T& item) {
    if (block_.size() == block_items) spill();
    block_.push_back(item);
  }

  void push_all(std::span<const T> items) {
    while (!items.empty()) {
      if (block_.size() == block_items) spill();
      const auto part = items.first(std::min(items.size(), block_items - block_.size()));
      block_.insert(block_.end(), part.begin(), part.end());
      items = items.subspan(part.size());
    }
  }

  void rewind() {
    if (file_.size() > 0 && !reading_) spill();
    if (file_.size() > 0) block_.clear();
    reading_ = true;
    offset_ = 0;
    next_ = 0;
  }

  /// Null at the end. Valid until the next call.
  const T* next() {
    if (next_ == block_.size()) {
      if (offset_ == file_.size()) return nullptr;
      block_.resize(static_cast<std::size_t>(
          std::min<std::uint64_t>(block_items, (file_.size() - offset_) / sizeof(T))));
      offset_ += file_.read_at(offset_,
                               {reinterpret_cast<char*>(block_.data()), block_.size() * sizeof(T)});
      next_ = 0;
    }
    return &block_[next_++];
  }

  /// Fills `items` with the next ones, which must be there.
  void take(std::span<T> items) {
    while (!items.empty()) {
      const T* first = next();
      const std::size_t count = std::min(items.size(), block_.size() - next_ + 1);
      std::copy_n(first, count, items.begin());
      next_ += count - 1;
      items = items.subspan(count);
    }
  }

 private:
  void spill() {
    file_.append({reinterpret_cast<const char*>(block_.data()), block_.size() * sizeof(T)});
    block_.clear();
  }

  static constexpr std::size_t block_items = (1U << 18) / sizeof(T);
  ScratchFile file_;
  std::vector<T> block_;
  std::uint64_t offset_ = 0;
  std::size_t next_ = 0;
  bool reading_ = false;
};

}  // namespace vfdproto
