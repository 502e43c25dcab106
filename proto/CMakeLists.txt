file(GLOB protos CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} saddle/v1/*.proto)

# The messages stand apart from the stubs, so that most code needs no gRPC.
add_library(saddle_messages STATIC ${protos})
target_link_libraries(saddle_messages PUBLIC protobuf::libprotobuf)
target_include_directories(saddle_messages SYSTEM
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
protobuf_generate(TARGET saddle_messages)

add_library(saddle_stubs STATIC saddle/v1/service.proto)
target_link_libraries(saddle_stubs PUBLIC saddle_messages gRPC::grpc++)
# They only pass messages on, so optimising them would gain nothing.
target_compile_options(saddle_stubs PRIVATE -O0)
protobuf_generate(TARGET saddle_stubs LANGUAGE grpc
  GENERATE_EXTENSIONS .grpc.pb.h .grpc.pb.cc
  PLUGIN protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
