#include "api/c/request.hpp"
#include "records/option_values.hpp"
#include "records/record_reader.hpp"
#include "records/record_writer.hpp"

using namespace vfdproto;

struct vfdproto_session {
  std::optional<Session> session;  ///< Empty if the request was bad.
  std::optional<std::string> error;
  std::string answer;
};

namespace {

DecodeHandlers handlers_for(vfdproto_handler handler, void* context) {
  if (handler == nullptr) return {};
  return {
      [=](const Frame& frame) { handler(context, "frame", to_json(frame).c_str()); },
      [=](const Transfer& transfer) { handler(context, "transfer", to_json(transfer).c_str()); },
      [=](const Warning& warning) {
        handler(context, "warning", one_line(json_of(warning)).c_str());
      }};
}

template <class Work>
vfdproto_status with(vfdproto_session* handle, Work work) {
  if (handle == nullptr || !handle->session) return VFDPROTO_BAD_INPUT;
  return guarded(handle->error, [&] {
    work(*handle->session);
    return VFDPROTO_DONE;
  });
}

}  // namespace

vfdproto_session* vfdproto_session_open(const char* request, vfdproto_handler handler,
                                        void* context) {
  auto* handle = new (std::nothrow) vfdproto_session;
  if (handle == nullptr) return nullptr;
  guarded(handle->error, [&] {
    const Json keys = parse_request(request);
    allow_decode_keys(keys, {"channels"});
    const auto board = board_in(keys);
    if (!board) fail("a session needs a \"chip\" or a \"board\"");
    const Names channels = keys.find("channels") != nullptr ? keys["channels"].strings() : Names();
    handle->session.emplace(*board, channels, handlers_for(handler, context),
                            read_decode_options(keys));
    return VFDPROTO_DONE;
  });
  return handle;
}

vfdproto_status vfdproto_session_set(vfdproto_session* session, int64_t time, const char* channel,
                                     int high) {
  return with(session, [&](Session& own) {
    own.set(Time(time), channel != nullptr ? channel : "", high != 0);
  });
}

vfdproto_status vfdproto_session_push(vfdproto_session* session, int64_t time, uint64_t levels) {
  return with(session, [&](Session& own) { own.push(Time(time), levels); });
}

vfdproto_status vfdproto_session_send(vfdproto_session* session, const char* transfer) {
  return with(session, [&](Session& own) { own.send(read_transfer(parse_request(transfer))); });
}

vfdproto_status vfdproto_session_advance(vfdproto_session* session, int64_t time) {
  return with(session, [&](Session& own) { own.advance(Time(time)); });
}

vfdproto_status vfdproto_session_finish(vfdproto_session* session) {
  return with(session, [](Session& own) { own.finish(); });
}

const char* vfdproto_session_frame(vfdproto_session* session) {
  const auto status = with(session, [&](Session& own) { session->answer = to_json(own.frame()); });
  return status == VFDPROTO_DONE ? session->answer.c_str() : "{}";
}

const char* vfdproto_session_text(vfdproto_session* session) {
  const auto status =
      with(session, [&](Session& own) { session->answer = own.frame().text.value_or(""); });
  return status == VFDPROTO_DONE ? session->answer.c_str() : "";
}

const char* vfdproto_session_error(const vfdproto_session* session) {
  if (session == nullptr) return "out of memory";
  return session->error ? session->error->c_str() : nullptr;
}

void vfdproto_session_close(vfdproto_session* session) { delete session; }
