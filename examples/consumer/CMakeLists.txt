# A project that uses Saddle: an installed one, or one fetched from SADDLE_GIT.
cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)

if(SADDLE_GIT)
  include(FetchContent)
  FetchContent_Declare(Saddle GIT_REPOSITORY ${SADDLE_GIT} GIT_TAG ${SADDLE_COMMIT})
  FetchContent_MakeAvailable(Saddle)
else()
  find_package(Saddle 1.0 REQUIRED)
endif()

add_executable(consumer main.cc)
target_link_libraries(consumer PRIVATE Saddle::core Saddle::client)
