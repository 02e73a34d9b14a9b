# vfd_add_golden_test(NAME name CAPTURE file GOLDEN file [ARGS flag...])
#
# Adds a CTest test that runs "vfdtool check", and a target NAME-update that rewrites the golden.
# Relative paths, in ARGS too, start at the current source directory.
function(vfd_add_golden_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;CAPTURE;GOLDEN" "ARGS")
  if(NOT arg_NAME OR NOT arg_CAPTURE OR NOT arg_GOLDEN OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: vfd_add_golden_test(NAME name CAPTURE file GOLDEN file [ARGS flag...])")
  endif()
  set(check "$<TARGET_FILE:vfdproto::vfdtool>" check "${arg_CAPTURE}" --golden "${arg_GOLDEN}" ${arg_ARGS})
  add_test(NAME "${arg_NAME}" COMMAND ${check} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  add_custom_target("${arg_NAME}-update" COMMAND ${check} --update
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
endfunction()
