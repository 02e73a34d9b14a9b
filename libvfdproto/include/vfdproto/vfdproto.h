/* The C interface of libvfdproto, for C99 and for any language that can call C.
 *
 * Requests and results are JSON in UTF-8; docs/library.md lists the keys. No function prints, exits
 * or throws. A handle is for one thread at a time. A returned string belongs to its handle, and
 * lasts until the next call on that handle. */
#ifndef VFDPROTO_H
#define VFDPROTO_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(VFDPROTO_BUILDING_C)
#define VFDPROTO_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define VFDPROTO_API __attribute__((visibility("default")))
#else
#define VFDPROTO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The same as vfdtool's exit status. */
enum vfdproto_status {
  VFDPROTO_DONE = 0,
  VFDPROTO_FOUND_SOMETHING = 1, /* A failed check, a lint finding, or nothing to decode. */
  VFDPROTO_BAD_INPUT = 2
};

/* Such as "1.1.0". */
VFDPROTO_API const char* vfdproto_version(void);

typedef struct vfdproto_result vfdproto_result;

/* Runs one of vfdtool's commands: {"command": "decode", "chip": "tm1637", "file": "a.vcd"}. "file"
 * may be a list. Without it, it reads the `size` bytes at `input`. Returns NULL only if memory runs
 * out. */
VFDPROTO_API vfdproto_result* vfdproto_run(const char* request, const void* input, size_t size);
VFDPROTO_API enum vfdproto_status vfdproto_result_status(const vfdproto_result* result);
/* What the command writes, with a zero byte after it. `size` may be NULL. */
VFDPROTO_API const char* vfdproto_result_output(const vfdproto_result* result, size_t* size);
/* {"warnings": [...], "notes": [...]}. */
VFDPROTO_API const char* vfdproto_result_messages(const vfdproto_result* result);
/* The place, cause and remedy; NULL if there was no error. */
VFDPROTO_API const char* vfdproto_result_error(const vfdproto_result* result);
VFDPROTO_API void vfdproto_result_free(vfdproto_result* result);

/* Decodes a bus as it happens. Times are in nanoseconds, and never fall. */
typedef struct vfdproto_session vfdproto_session;

/* `kind` is "frame", "transfer" or "warning". It must not call back into the session. */
typedef void (*vfdproto_handler)(void* context, const char* kind, const char* json);

/* {"board": "tm1637-clock"}. `handler` may be NULL. A bad request still gives a session, which has
 * an error and on which every call fails. Returns NULL only if memory runs out. */
VFDPROTO_API vfdproto_session* vfdproto_session_open(const char* request, vfdproto_handler handler,
                                                     void* context);
/* One channel, by name or number, has this level from `time` on. */
VFDPROTO_API enum vfdproto_status vfdproto_session_set(vfdproto_session* session, int64_t time,
                                                       const char* channel, int high);
/* All channels at once: bit n is channel n. */
VFDPROTO_API enum vfdproto_status vfdproto_session_push(vfdproto_session* session, int64_t time,
                                                        uint64_t levels);
/* A whole transfer, which the link frames: {"bytes": "C0 06"}. */
VFDPROTO_API enum vfdproto_status vfdproto_session_send(vfdproto_session* session,
                                                        const char* transfer);
/* Nothing changes up to `time`. A frame is reported once later time shows it to be complete. */
VFDPROTO_API enum vfdproto_status vfdproto_session_advance(vfdproto_session* session, int64_t time);
/* Reports what is left. Nothing can be pushed after this. */
VFDPROTO_API enum vfdproto_status vfdproto_session_finish(vfdproto_session* session);
/* The latest frame, and its text. Before the first they are "{}" and "". */
VFDPROTO_API const char* vfdproto_session_frame(vfdproto_session* session);
VFDPROTO_API const char* vfdproto_session_text(vfdproto_session* session);
/* Why the latest call failed; NULL if it did not. */
VFDPROTO_API const char* vfdproto_session_error(const vfdproto_session* session);
VFDPROTO_API void vfdproto_session_close(vfdproto_session* session);

#ifdef __cplusplus
}
#endif

#endif
