find_package(SQLite3 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PostgreSQL REQUIRED)
# Not find_package, which would ask for the web server and curl that we do not use.
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

# Everything but the transport, so that it can be tested without gRPC.
file(GLOB sources CONFIGURE_DEPENDS
     access/*.cc api/*.cc base/*.cc messages/*.cc sessions/*.cc store/*.cc)
add_library(saddle_sessions STATIC ${sources})
saddle_compile_by_folder(saddle_sessions)
target_link_libraries(saddle_sessions
  PUBLIC saddle_formats
  PRIVATE SQLite::SQLite3 PostgreSQL::PostgreSQL OpenSSL::Crypto ZLIB::ZLIB absl::time)

# The messages of gRPC's standard health and reflection services, and of its error details.
set(standard grpc/health/v1/health grpc/reflection/v1alpha/reflection google/rpc/error_details)
list(TRANSFORM standard APPEND .proto OUTPUT_VARIABLE standard_protos)
list(TRANSFORM standard APPEND .pb.cc OUTPUT_VARIABLE standard_sources)
add_custom_command(OUTPUT ${standard_sources}
  COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR}/standard --cpp_out=. ${standard_protos})
add_library(saddle_standard_messages STATIC ${standard_sources})
target_include_directories(saddle_standard_messages SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(saddle_standard_messages PUBLIC protobuf::libprotobuf)

# The page and its plotting library are compiled into the programs.
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)
file(GLOB page CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/client/web/page/*)
set(page_files "")
foreach(path ${page} ${CHART_JS})
  cmake_path(GET path FILENAME name)
  string(MAKE_C_IDENTIFIER "saddle_page_${name}" symbol)
  string(APPEND page_files "PAGE_FILE(${symbol}, \"${name}\", \"${path}\")\n")
endforeach()
file(CONFIGURE OUTPUT page_files.inc CONTENT "${page_files}" @ONLY)
set_source_files_properties(http/assets.cc PROPERTIES
  OBJECT_DEPENDS "${page};${CHART_JS}" SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB sources CONFIGURE_DEPENDS http/*.cc standard/*.cc transport/*.cc)
add_library(saddle_server STATIC server.cc ${sources})
# One unit, so that gRPC's headers are parsed once.
set_target_properties(saddle_server PROPERTIES UNITY_BUILD ${SADDLE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(saddle_server
  PUBLIC saddle_sessions
  PRIVATE gRPC::grpc++ gRPC::grpc ZLIB::ZLIB saddle_standard_messages
          PkgConfig::HTTPLIB OpenSSL::SSL)

add_executable(saddled daemon/main.cc daemon/metrics_port.cc daemon/monitor.cc)
saddle_compile_by_folder(saddled)
target_compile_definitions(saddled PRIVATE SADDLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(saddled
  PRIVATE saddle_server ${PROMETHEUS_CORE} PkgConfig::HTTPLIB absl::str_format absl::time)
