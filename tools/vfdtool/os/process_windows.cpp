#include <fcntl.h>
#include <io.h>

#include <cstdio>
#include <cstdlib>

#include "os/process.hpp"
#include "os/wide_text_windows.hpp"

// It needs <windows.h> first.
#include <shellapi.h>

namespace vfdtool {

std::vector<std::string> prepare_process(int /*count*/, char** /*arguments*/) {
  for (std::FILE* stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);

  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(narrowed(wide[i]));
  LocalFree(wide);
  return arguments;
}

}  // namespace vfdtool
