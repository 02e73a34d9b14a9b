foreach(parser csv scope spi_export vcd zip deflate sigrok dsview saleae_archive saleae_binary
  logicdata frames board chip readings)
  add_executable(fuzz_${parser} target.cpp parsers.cpp)
  target_compile_definitions(fuzz_${parser} PRIVATE "FUZZED_PARSER=\"${parser}\"")
  target_link_libraries(fuzz_${parser} PRIVATE vfdproto_internal)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()
