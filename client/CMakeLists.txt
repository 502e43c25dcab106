add_library(saddle_client STATIC library/client.cc)
add_library(Saddle::client ALIAS saddle_client)
target_compile_features(saddle_client PUBLIC cxx_std_20)
target_include_directories(saddle_client
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(saddle_client PUBLIC saddle_stubs absl::status absl::statusor)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(saddle ${sources})
saddle_compile_by_folder(saddle)
target_compile_definitions(saddle PRIVATE SADDLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(saddle
  PRIVATE saddle_client saddle_server absl::str_format absl::time)
