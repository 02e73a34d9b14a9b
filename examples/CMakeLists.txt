cmake_minimum_required(VERSION 3.21)
project(vfdproto_examples C CXX)

if(VFDPROTO_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(vfdproto GIT_REPOSITORY "${VFDPROTO_GIT_URL}" GIT_TAG "${VFDPROTO_GIT_TAG}")
  FetchContent_MakeAvailable(vfdproto)
elseif(NOT TARGET vfdproto::vfdproto)
  find_package(vfdproto 1 REQUIRED)
endif()

enable_testing()
foreach(example encode_text stream_decode)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE vfdproto::vfdproto)
endforeach()

add_test(NAME example-encode COMMAND encode_text)
set_tests_properties(example-encode PROPERTIES PASS_REGULAR_EXPRESSION "C0 06 DB 4F 66 00 00")
add_test(NAME example-decode
  COMMAND stream_decode "${CMAKE_CURRENT_SOURCE_DIR}/../testdata/tm1637-clock.vcd")
set_tests_properties(example-decode PROPERTIES PASS_REGULAR_EXPRESSION "12:34.*12:35")

foreach(example decode_file firmware_test)
  add_executable(${example} ${example}.c)
  set_target_properties(${example} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_link_libraries(${example} PRIVATE vfdproto::c)
endforeach()

add_test(NAME example-c
  COMMAND decode_file "${CMAKE_CURRENT_SOURCE_DIR}/../testdata/tm1637-clock.vcd")
set_tests_properties(example-c PROPERTIES PASS_REGULAR_EXPRESSION "12:34.*12:35")
add_test(NAME example-firmware COMMAND firmware_test)

if(TARGET vfdproto::vfdtool)
  vfd_add_golden_test(NAME example-golden
    CAPTURE ../testdata/tm1637-clock.vcd
    GOLDEN ../testdata/tm1637-clock.golden.json
    ARGS --board tm1637-clock)
endif()
