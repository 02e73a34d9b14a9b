#include "os/file_identity.hpp"
#include "os/wide_text_windows.hpp"

namespace vfdtool {
namespace {

std::optional<FileIdentity> identity_of(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileType(file) != FILE_TYPE_DISK || GetFileInformationByHandle(file, &facts) == 0)
    return std::nullopt;
  return FileIdentity{facts.dwVolumeSerialNumber,
                      std::uint64_t{facts.nFileIndexHigh} << 32 | facts.nFileIndexLow};
}

std::optional<FileIdentity> identity_of(const std::string& path, DWORD standard_stream) {
  if (path == "-") return identity_of(GetStdHandle(standard_stream));
  if (path.starts_with(R"(\\.\)")) return std::nullopt;  // Opening a pipe would use it up.
  HANDLE file =
      CreateFileW(widened(path).c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return std::nullopt;
  const auto identity = identity_of(file);
  CloseHandle(file);
  return identity;
}

}  // namespace

std::optional<FileIdentity> identity_of_input(const std::string& path) {
  return identity_of(path, STD_INPUT_HANDLE);
}

std::optional<FileIdentity> identity_of_output(const std::string& path) {
  return identity_of(path, STD_OUTPUT_HANDLE);
}

}  // namespace vfdtool
