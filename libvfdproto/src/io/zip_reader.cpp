#include "io/zip_reader.hpp"

#include <fcntl.h>
#include <isa-l/crc.h>
#include <unistd.h>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "io/inflate.hpp"
#include "io/libzip.hpp"
#include "io/spool.hpp"

namespace vfdproto {
namespace {

int copy_to_disk(Input& input) {
  ScratchFile copy;
  do {
    copy.append(input.window());
    input.consume(input.window().size());
  } while (input.fill());
  return dup(copy.descriptor());
}

}  // namespace

/// A member's bytes as they are stored.
class ZipReader::RawSource final : public ByteSource {
 public:
  RawSource(ZipReader& owner, const Member& member, std::string place)
      : owner_(owner), place_(std::move(place)) {
    const std::lock_guard lock(owner_.mutex_);
    file_ = libzip().zip_fopen_index(owner_.archive_, member.index,
                                     member.deflated ? ZIP_FL_COMPRESSED : 0);
    if (file_ == nullptr) fail_damaged(libzip().zip_strerror(owner_.archive_));
  }
  ~RawSource() override {
    const std::lock_guard lock(owner_.mutex_);
    libzip().zip_fclose(file_);
  }

  std::size_t read(std::span<char> into) override {
    const std::lock_guard lock(owner_.mutex_);
    const zip_int64_t count = libzip().zip_fread(file_, into.data(), into.size());
    if (count < 0) fail_damaged(libzip().zip_file_strerror(file_));
    return static_cast<std::size_t>(count);
  }

 private:
  [[noreturn]] void fail_damaged(const char* cause) const {
    fail("{}: cannot read it ({}); copy or save the file again", place_, cause);
  }

  ZipReader& owner_;
  std::string place_;
  zip_file_t* file_ = nullptr;
};

class ZipReader::CheckedSource final : public ByteSource {
 public:
  CheckedSource(std::shared_ptr<ZipReader> owner, std::vector<std::string> names)
      : owner_(std::move(owner)), names_(std::move(names)) {}

  std::size_t read(std::span<char> into) override {
    for (; next_ < names_.size(); ++next_) {
      if (!source_) start();
      const std::size_t count = source_->read(into);
      crc_ = crc32_gzip_refl(crc_, reinterpret_cast<const unsigned char*>(into.data()), count);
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
    place_ = fmt::format("{}, member {}", owner_->name_, names_[next_]);
    const auto found = owner_->members_.find(names_[next_]);
    if (found == owner_->members_.end()) fail("{} is missing; save the file again", place_);
    member_ = found->second;
    source_ = std::make_unique<RawSource>(*owner_, member_, place_);
    if (member_.deflated)
      source_ = inflate(Input(place_, std::move(source_), 1U << 15), Wrapper::none);
    crc_ = 0;
    size_ = 0;
  }

  std::shared_ptr<ZipReader> owner_;
  std::vector<std::string> names_;
  std::size_t next_ = 0;
  std::unique_ptr<ByteSource> source_;
  std::string place_;
  Member member_;
  std::uint32_t crc_ = 0;
  std::uint64_t size_ = 0;
};

ZipReader::ZipReader(Input input, const std::optional<std::string>& path) : name_(input.name()) {
  const Libzip& lib = libzip();
  const int descriptor = path ? ::open(path->c_str(), O_RDONLY | O_CLOEXEC) : copy_to_disk(input);
  int code = 0;
  archive_ = lib.zip_fdopen(descriptor, 0, &code);
  if (archive_ == nullptr) {
    close(descriptor);
    zip_error_t error;
    lib.zip_error_init_with_code(&error, code);
    const std::string cause =
        code == ZIP_ER_NOZIP ? "its directory is missing" : lib.zip_error_strerror(&error);
    lib.zip_error_fini(&error);
    fail("{}: the archive is cut short or damaged ({}); copy or save it again", name_, cause);
  }
  try {
    list_members();
  } catch (...) {
    lib.zip_discard(archive_);
    throw;
  }
}

ZipReader::~ZipReader() { libzip().zip_discard(archive_); }

void ZipReader::list_members() {
  const auto count = static_cast<std::uint64_t>(libzip().zip_get_num_entries(archive_, 0));
  if (count > limits::archive_members) {
    fail("{}: {} members is more than the limit of {}", name_, count, limits::archive_members);
  }
  for (std::uint64_t index = 0; index < count; ++index) {
    zip_stat_t stat;
    if (libzip().zip_stat_index(archive_, index, 0, &stat) != 0)
      fail("{}: the directory is damaged", name_);
    if (!members_
             .emplace(stat.name,
                      Member{index, stat.size, stat.crc, stat.comp_method == ZIP_CM_DEFLATE})
             .second) {
      fail("{}: two members are called {}; save the file again", name_, stat.name);
    }
  }
}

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
  return {fmt::format("{}, member {}", name_, member), stream({member}), capacity};
}

}  // namespace vfdproto
