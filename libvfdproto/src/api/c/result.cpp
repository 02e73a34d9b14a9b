#include <sstream>

#include "api/c/commands.hpp"
#include "records/record_writer.hpp"

using namespace vfdproto;

struct vfdproto_result {
  vfdproto_status status = VFDPROTO_DONE;
  std::string output;
  std::string messages = "{}";
  std::optional<std::string> error;
};

const char* vfdproto_version(void) { return library_version().data(); }

vfdproto_result* vfdproto_run(const char* request, const void* input, size_t size) {
  auto* result = new (std::nothrow) vfdproto_result;
  if (result == nullptr) return nullptr;
  std::optional<std::string> out_of_memory;
  guarded(out_of_memory, [&] {
    std::ostringstream out;
    Json warnings = Json::array();
    Names notes;
    result->status = guarded(result->error, [&] {
      const Call call{parse_request(request),
                      {static_cast<const char*>(input), input != nullptr ? size : 0},
                      out,
                      [&](const Warning& warning) { warnings.items.push_back(json_of(warning)); },
                      [&](const std::string& note) { notes.push_back(note); }};
      return run_command(call) ? VFDPROTO_DONE : VFDPROTO_FOUND_SOMETHING;
    });
    if (!result->error) result->output = out.str();
    result->messages =
        one_line(Json::object().set("warnings", warnings).set("notes", Json::of(notes)));
    return VFDPROTO_DONE;
  });
  if (!out_of_memory) return result;
  delete result;
  return nullptr;
}

vfdproto_status vfdproto_result_status(const vfdproto_result* result) {
  return result != nullptr ? result->status : VFDPROTO_BAD_INPUT;
}

const char* vfdproto_result_output(const vfdproto_result* result, size_t* size) {
  if (size != nullptr) *size = result != nullptr ? result->output.size() : 0;
  return result != nullptr ? result->output.c_str() : "";
}

const char* vfdproto_result_messages(const vfdproto_result* result) {
  return result != nullptr ? result->messages.c_str() : "{}";
}

const char* vfdproto_result_error(const vfdproto_result* result) {
  if (result == nullptr) return "out of memory";
  return result->error ? result->error->c_str() : nullptr;
}

void vfdproto_result_free(vfdproto_result* result) { delete result; }
