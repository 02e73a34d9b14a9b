/* A unit test for a display driver, with no hardware. The driver's pin and delay functions go to a
 * session, and the test reads what the display would show. */
#include <stdio.h>
#include <string.h>
#include <vfdproto/vfdproto.h>

static vfdproto_session* display;
static int64_t now;
static int failures;

/* These two stand in for the microcontroller. */

static void write_pin(const char* pin, int high) {
  now += 100; /* No two writes happen at once. */
  if (vfdproto_session_set(display, now, pin, high) == VFDPROTO_DONE) return;
  fprintf(stderr, "%s\n", vfdproto_session_error(display));
  ++failures;
}

static void delay_us(int64_t microseconds) { now += 1000 * microseconds; }

/* The driver under test: an HD44780 on four data lines. */

static void lcd_nibble(int is_data, unsigned nibble) {
  static const char* const lines[] = {"DB4", "DB5", "DB6", "DB7"};
  write_pin("RS", is_data);
  for (unsigned bit = 0; bit < 4; ++bit) write_pin(lines[bit], (nibble >> bit & 1U) != 0);
  write_pin("E", 1);
  delay_us(1);
  write_pin("E", 0);
}

static void lcd_byte(int is_data, unsigned byte) {
  lcd_nibble(is_data, byte >> 4);
  lcd_nibble(is_data, byte & 15U);
  delay_us(!is_data && byte < 4 ? 2000 : 50);
}

static void lcd_start(void) {
  write_pin("E", 0);
  for (int i = 0; i < 4; ++i) {
    lcd_nibble(0, i < 3 ? 3 : 2);
    delay_us(5000);
  }
  lcd_byte(0, 0x28); /* Two lines. */
  lcd_byte(0, 0x01); /* Clear. */
  lcd_byte(0, 0x0C); /* Display on. */
}

static void lcd_print(unsigned row, const char* text) {
  lcd_byte(0, 0x80 + 0x40 * row);
  for (; *text != 0; ++text) lcd_byte(1, (unsigned char)*text);
}

/* The test. */

static void fail_on_warning(void* context, const char* kind, const char* json) {
  (void)context;
  if (strcmp(kind, "warning") != 0) return;
  fprintf(stderr, "%s\n", json);
  ++failures;
}

static void expect_text(const char* expected) {
  delay_us(10000); /* A frame is complete once the bus has been quiet. */
  vfdproto_session_advance(display, now);
  if (strcmp(vfdproto_session_text(display), expected) == 0) return;
  fprintf(stderr, "expected:\n%s\nshown:\n%s\n", expected, vfdproto_session_text(display));
  ++failures;
}

int main(void) {
  display = vfdproto_session_open("{\"chip\": \"hd44780\", \"options\": {\"size\": \"8x2\"}}",
                                  fail_on_warning, NULL);
  lcd_start();
  lcd_print(0, "Temp 21C");
  expect_text("Temp 21C\n        ");
  lcd_print(1, "Fan off");
  expect_text("Temp 21C\nFan off ");
  vfdproto_session_close(display);
  return failures == 0 ? 0 : 1;
}
