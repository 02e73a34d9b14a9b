// Prints the bytes that show "12:34" on a TM1637 clock module.
#include <cstdio>
#include <vfdproto/vfdproto.hpp>

int main() try {
  const auto board = vfdproto::Board::load("tm1637-clock");
  vfdproto::Frame frame;
  frame.text = "12:34";
  frame.brightness = 3;

  for (const vfdproto::Transfer& transfer : vfdproto::encode(board, {&frame, 1})) {
    for (const auto& byte : transfer.bytes) std::printf("%02X ", byte.value_or(0));
    std::printf(" (%s)\n", transfer.meaning.c_str());
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
