find_package(SQLite3 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

# Everything but the transport, so that it can be tested without gRPC.
file(GLOB sources CONFIGURE_DEPENDS
     access/*.cc api/*.cc base/*.cc messages/*.cc sessions/*.cc store/*.cc)
add_library(saddle_sessions STATIC ${sources})
target_link_libraries(saddle_sessions
  PUBLIC saddle_core saddle_messages absl::strings
  PRIVATE SQLite::SQLite3 PostgreSQL::PostgreSQL OpenSSL::Crypto ZLIB::ZLIB)

file(GLOB sources CONFIGURE_DEPENDS transport/*.cc)
add_library(saddle_server STATIC server.cc ${sources})
target_link_libraries(saddle_server
  PUBLIC saddle_sessions
  PRIVATE gRPC::grpc++ gRPC::grpc++_reflection)

add_executable(saddled daemon/main.cc daemon/monitor.cc)
target_compile_definitions(saddled PRIVATE SADDLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(saddled
  PRIVATE saddle_server prometheus-cpp::pull absl::str_format absl::time)
