/* Prints the frames of a TM1637 clock module's capture, through the C interface. */
#include <stdio.h>
#include <vfdproto/vfdproto.h>

int main(int argc, char** argv) {
  static char capture[1 << 20];
  FILE* file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  const size_t size = file != NULL ? fread(capture, 1, sizeof capture, file) : 0;
  if (file != NULL) fclose(file);
  if (size == 0 || size == sizeof capture) {
    fputs("usage: decode_file CAPTURE, of under 1 MB\n", stderr);
    return VFDPROTO_BAD_INPUT;
  }

  const char* request =
      "{\"command\": \"decode\", \"board\": \"tm1637-clock\", \"format\": \"text\"}";
  vfdproto_result* result = vfdproto_run(request, capture, size);
  const int status = vfdproto_result_status(result);
  if (status == VFDPROTO_DONE) {
    fputs(vfdproto_result_output(result, NULL), stdout);
  } else {
    fprintf(stderr, "%s\n", vfdproto_result_error(result));
  }
  vfdproto_result_free(result);
  return status;
}
