#include "io/zip_reader.hpp"

#include "base/numbers.hpp"
#include "io/file_slice.hpp"
#include "io/inflate.hpp"

namespace vfdproto {

class ZipReader::CheckedSource final : public ByteSource {
 public:
  CheckedSource(std::shared_ptr<ZipReader> owner, std::vector<std::string> names)
      : owner_(std::move(owner)), names_(std::move(names)) {}

  std::size_t read(std::span<char> into) override {
    for (; next_ < names_.size(); ++next_) {
      if (!source_) start();
      const std::size_t count = source_->read(into);
      crc_ = crc32_after(crc_, {into.data(), count});
      size_ += count;
      if (size_ > member_.size || (count == 0 && (size_ != member_.size || crc_ != member_.crc))) {
        fail("{}: bad checksum or size; the file is damaged, so copy or save it again", place_);
      }
      if (count > 0) return count;
      source_.reset();
    }
    return 0;
  }

 private:
  void start() {
    place_ = formatted("{}, member {}", owner_->name_, names_[next_]);
    const auto found = owner_->members_.find(names_[next_]);
    if (found == owner_->members_.end()) fail("{} is missing; save the file again", place_);
    member_ = found->second;
    if (member_.encrypted || (member_.method != zip::stored && member_.method != zip::deflated)) {
      fail("{} is encrypted, or packed by a method other than deflate; save it as a plain ZIP file",
           place_);
    }
    source_ =
        slice_of(owner_->file_, find_zip_data(owner_->file_, member_, place_), member_.stored_size);
    if (member_.method == zip::deflated)
      source_ = inflate(Input(place_, std::move(source_), 1U << 15), Wrapper::none);
    crc_ = 0;
    size_ = 0;
  }

  std::shared_ptr<ZipReader> owner_;
  std::vector<std::string> names_;
  std::size_t next_ = 0;
  std::unique_ptr<ByteSource> source_;
  std::string place_;
  ZipMember member_;
  std::uint32_t crc_ = 0;
  std::uint64_t size_ = 0;
};

ZipReader::ZipReader(Input input, const std::optional<std::string>& path)
    : name_(input.name()),
      file_(seekable(input, path)),
      members_(read_zip_directory(file_, name_)) {}

std::vector<std::string> ZipReader::numbered(const std::string& prefix, std::uint64_t first) const {
  std::map<std::uint64_t, std::string> found;
  for (auto at = members_.lower_bound(prefix);
       at != members_.end() && at->first.starts_with(prefix); ++at) {
    if (const auto number = parse_unsigned(at->first.substr(prefix.size())))
      found[*number] = at->first;
  }
  std::vector<std::string> names;
  for (const auto& [number, member] : found) {
    if (number != first + names.size()) {
      fail("{}: member {}{} is missing, so later times would be wrong; save the file again", name_,
           prefix, first + names.size());
    }
    names.push_back(member);
  }
  return names;
}

std::unique_ptr<ByteSource> ZipReader::stream(std::vector<std::string> members) {
  return std::make_unique<CheckedSource>(shared_from_this(), std::move(members));
}

Input ZipReader::open(const std::string& member, std::size_t capacity) {
  return {formatted("{}, member {}", name_, member), stream({member}), capacity};
}

Input ZipReader::open_packed(const std::string& member) const {
  const std::string place = formatted("{}, member {}", name_, member);
  const ZipMember& entry = members_.at(member);
  return {place, slice_of(file_, find_zip_data(file_, entry, place), entry.stored_size), 1U << 15};
}

}  // namespace vfdproto
