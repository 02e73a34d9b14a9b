// Prints each text of a TM1637 clock module's capture as it is decoded. "-" is standard input.
#include <iostream>
#include <vfdproto/vfdproto.hpp>

int main(int argc, char** argv) try {
  vfdproto::DecodeHandlers handlers;
  handlers.on_frame = [](const vfdproto::Frame& frame) {
    std::cout << frame.time->count() << " ns  " << *frame.text << std::endl;
  };
  handlers.on_warning = [](const vfdproto::Warning& warning) {
    std::cerr << warning.message << '\n';
  };

  vfdproto::decode(argc > 1 ? argv[1] : "-", vfdproto::Board::load("tm1637-clock"), handlers);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
