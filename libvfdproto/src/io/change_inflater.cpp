#include "io/change_inflater.hpp"

#include <algorithm>

namespace vfdproto {

namespace {
constexpr std::size_t batch_changes = 1024;
}  // namespace

ChangeInflater::ChangeInflater(Input compressed, std::size_t sample_bytes, std::uint64_t size,
                               std::uint32_t crc)
    : name_(compressed.name()),
      stream_(std::move(compressed)),
      sample_bytes_(sample_bytes),
      stated_size_(size),
      stated_crc_(crc) {
  changes_.reserve(4 * batch_changes);
}

inline void ChangeInflater::put(std::uint64_t offset, std::uint8_t byte) {
  const std::uint64_t sample = changes_.back().sample;
  const auto difference = static_cast<std::uint8_t>(byte ^ byte_of(sample, offset));
  if (difference == 0) return;
  changes_.push_back(
      {offset, sample ^ std::uint64_t{difference} << 8 * (offset & (sample_bytes_ - 1))});
  crc_.add(offset, difference);
}

inline void ChangeInflater::copy(std::uint64_t distance, std::uint64_t length) {
  if (distance > size_) stream_.reject();
  const std::uint64_t from = size_ - distance;
  if (changes_.back().offset <= from && (distance & (sample_bytes_ - 1)) == 0) return;

  // The last change at or before the source. It is seldom far back.
  std::size_t reach = 8;
  while (reach < changes_.size() && changes_[changes_.size() - reach].offset > from) reach *= 4;
  std::size_t source = changes_.size() - std::min(reach, changes_.size());
  for (std::size_t count = changes_.size() - source; count > 1; count -= count / 2)
    source += changes_[source + count / 2].offset <= from ? count / 2 : 0;

  // The first sample may differ from the one before it in any way; the rest change as their source
  // did.
  for (std::uint64_t at = from; at < from + std::min<std::uint64_t>(length, sample_bytes_); ++at) {
    if (source + 1 < changes_.size() && changes_[source + 1].offset <= at) ++source;
    put(at + distance, byte_of(changes_[source].sample, at));
  }
  while (++source < changes_.size() && changes_[source].offset < from + length) {
    const Change change = changes_[source];
    put(change.offset + distance, byte_of(change.sample, change.offset));
  }
}

[[gnu::flatten]] std::span<const ChangeInflater::Change> ChangeInflater::read() {
  forget_old_changes();
  const std::size_t given = changes_.size();
  while (!ended_ && changes_.size() < given + batch_changes) {
    if (next_token_ == tokens_.size()) {
      next_token_ = 0;
      if (!stream_.read(tokens_)) verify();
      continue;
    }
    const DeflateToken token = tokens_[next_token_++];
    token.distance == 0 ? put(size_, token.literal) : copy(token.distance, token.length);
    size_ += token.length;
    if (size_ > stated_size_) reject();
  }
  return std::span(changes_).subspan(given);
}

void ChangeInflater::forget_old_changes() {
  const auto is_old = [this](const Change& change) {
    return change.offset + DeflateTokens::window_bytes <= size_;
  };
  const auto last_old = std::partition_point(changes_.begin() + 1, changes_.end(), is_old) - 1;
  if (last_old - changes_.begin() > changes_.end() - last_old)
    changes_.erase(changes_.begin(), last_old);
}

void ChangeInflater::verify() {
  ended_ = true;
  for (std::uint64_t at = size_; at < size_ + sample_bytes_; ++at)
    crc_.add(at, byte_of(changes_.back().sample, at));
  if (size_ != stated_size_ || !crc_.matches(stated_crc_, size_, sample_bytes_)) reject();
}

void ChangeInflater::reject() const {
  fail("{}: bad checksum or size; the file is damaged, so copy or save it again", name_);
}

}  // namespace vfdproto
