#include "os/process.hpp"

namespace vfdtool {

std::vector<std::string> prepare_process(int count, char** arguments) {
  return {arguments + 1, arguments + count};
}

}  // namespace vfdtool
