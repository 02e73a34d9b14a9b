#include <sys/stat.h>
#include <unistd.h>

#include "os/file_identity.hpp"

namespace vfdtool {
namespace {

std::optional<FileIdentity> identity_of(const std::string& path, int standard_descriptor) {
  struct stat status {};
  const int result =
      path == "-" ? fstat(standard_descriptor, &status) : stat(path.c_str(), &status);
  if (result != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

}  // namespace

std::optional<FileIdentity> identity_of_input(const std::string& path) {
  return identity_of(path, STDIN_FILENO);
}

std::optional<FileIdentity> identity_of_output(const std::string& path) {
  return identity_of(path, STDOUT_FILENO);
}

}  // namespace vfdtool
