cmake_minimum_required(VERSION 3.25)
project(Saddle VERSION 1.3.0 LANGUAGES C CXX
        DESCRIPTION "Solver for zero-sum games with combinatorial strategies")

option(SADDLE_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(SADDLE_BUILD_SERVICE "Build the server and the client, which need gRPC" ON)
option(SADDLE_UNITY "Compile each folder as one unit, which is quicker from clean" ON)
set(SADDLE_SANITIZE "" CACHE STRING "A value for -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
find_program(CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Wno-psabi
                    -fno-semantic-interposition)
if(SADDLE_SANITIZE)
  add_compile_options(-fsanitize=${SADDLE_SANITIZE} -fno-sanitize-recover=all -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${SADDLE_SANITIZE})
endif()
# Internal headers are included by their path from the top.
include_directories(${PROJECT_SOURCE_DIR})

find_package(Threads REQUIRED)
find_package(absl CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)

# Parsing the headers takes most of the time of a small file. So each folder of a
# target is compiled as one unit, and names must be unique within a folder.
function(saddle_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SADDLE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

add_subdirectory(core)
# Only the numerical code repays the compile time of a higher level.
string(REPLACE "-O3" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
if(SADDLE_BUILD_SERVICE)
  find_package(Protobuf REQUIRED)
  find_package(gRPC CONFIG REQUIRED)
  add_subdirectory(proto)
  add_subdirectory(common)
  add_subdirectory(server)
  add_subdirectory(client)
  # The server's tests spend their time in the core, so only a fuzzer gains from
  # optimising the rest. Instrumented code compiles much faster without it.
  if(SADDLE_SANITIZE AND NOT SADDLE_SANITIZE MATCHES fuzzer)
    target_compile_options(saddle_sessions PRIVATE -O0)
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()
if(SADDLE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
