find_package(GTest CONFIG REQUIRED)

add_library(test_support STATIC support/brute_force.cc support/definitions.cc
            support/games.cc)
saddle_compile_by_folder(test_support)
target_link_libraries(test_support PUBLIC saddle_core absl::strings)

# One program from the files that match `pattern`.
function(saddle_test name pattern)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${pattern})
  add_executable(${name} ${sources})
  saddle_compile_by_folder(${name})
  target_compile_options(${name} PRIVATE -O0)  # They compile twice as fast.
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gtest_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  # In two halves, which can run at once.
  foreach(half 0 1)
    add_test(NAME ${name}_${half} COMMAND ${name} --gtest_brief=1)
    set_tests_properties(${name}_${half} PROPERTIES
      TIMEOUT 900 ENVIRONMENT "GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${half}")
  endforeach()
endfunction()

saddle_test(core_test core/*_test.cc test_support)
# Apart from the rest, so that ThreadSanitizer has little to build.
saddle_test(threads_test core/threads_main.cc test_support)
add_executable(custom_polymatroid ../examples/custom_polymatroid.cc)
target_link_libraries(custom_polymatroid PRIVATE Saddle::core)
set_target_properties(custom_polymatroid
  PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME custom_polymatroid COMMAND custom_polymatroid)
if(NOT SADDLE_SANITIZE)
  saddle_test(allocation_test core/allocation_main.cc test_support)
endif()
if(NOT SADDLE_BUILD_SERVICE)
  return()
endif()
saddle_test(common_test common/*_test.cc saddle_sessions test_support)
target_compile_definitions(common_test PRIVATE REPOSITORY_ROOT="${PROJECT_SOURCE_DIR}/")
saddle_test(server_test server/*_test.cc saddle_sessions test_support)
saddle_test(readers_test "fuzz/readers_main.cc;fuzz/file_fuzzer.cc" saddle_formats)
target_compile_definitions(readers_test PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/file_seeds/")
saddle_test(client_test client/*_test.cc saddle_client saddle_server)

file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES
    TIMEOUT 900 ENVIRONMENT SADDLE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
# The longest tests start first, so that no core is idle at the end.
set_tests_properties(test_durability test_replicas test_page test_requests test_draws
                     PROPERTIES COST 100)

# scripts/bench builds these when they are wanted, and the linters read them all.
add_subdirectory(bench EXCLUDE_FROM_ALL)
add_subdirectory(fuzz)

# Only so that the linters know its flags; scripts/packages builds it.
add_executable(consumer EXCLUDE_FROM_ALL ../examples/consumer/main.cc)
target_link_libraries(consumer PRIVATE Saddle::core Saddle::client)
