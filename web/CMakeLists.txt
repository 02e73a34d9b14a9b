# The C interface as WebAssembly. tools/package puts it in the page.
add_executable(vfdproto_web $<TARGET_OBJECTS:vfdproto_c>)
set_target_properties(vfdproto_web PROPERTIES OUTPUT_NAME vfdproto LINKER_LANGUAGE CXX)
target_link_libraries(vfdproto_web PRIVATE vfdproto)
set(exports malloc free vfdproto_run vfdproto_result_status vfdproto_result_output
  vfdproto_result_messages vfdproto_result_error vfdproto_result_free)
list(JOIN exports ",_" exports)
target_link_options(vfdproto_web PRIVATE -O2 --no-entry
  -sMODULARIZE -sEXPORT_NAME=createLibrary -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0
  -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8388608 -sINITIAL_MEMORY=67108864 -sFORCE_FILESYSTEM
  "-sEXPORTED_FUNCTIONS=_${exports}" -sEXPORTED_RUNTIME_METHODS=FS,UTF8ToString,allocateUTF8)
