# Writes OUTPUT, a C++ file that holds the FILES under ROOT as text. Run with cmake -P.
set(entries "")
foreach(name IN LISTS FILES)
  file(READ "${ROOT}/${name}" text)
  # MSVC limits the length of one literal, so each line gets its own.
  string(REPLACE "\n" "\n)embedded\" R\"embedded(" text "${text}")
  string(APPEND entries "  {\"${name}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/embedded.hpp\"
namespace vfdproto {
using namespace std::string_view_literals;
static constexpr EmbeddedFile files[] = {
${entries}};
std::span<const EmbeddedFile> embedded_files() { return files; }
}
")
