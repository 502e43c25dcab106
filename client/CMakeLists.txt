add_library(saddle_client STATIC library/client.cc)
add_library(Saddle::client ALIAS saddle_client)
target_compile_features(saddle_client PUBLIC cxx_std_20)
target_include_directories(saddle_client
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(saddle_client PUBLIC saddle_stubs absl::status absl::statusor)

find_package(pugixml CONFIG REQUIRED)

# The page and its plotting library are compiled into the program.
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)
file(GLOB page CONFIGURE_DEPENDS web/page/*)
set_source_files_properties(web/assets.cc PROPERTIES
  OBJECT_DEPENDS "${page};${CHART_JS}"
  COMPILE_DEFINITIONS "PAGE=\"${CMAKE_CURRENT_SOURCE_DIR}/web/page/\";CHART_JS=\"${CHART_JS}\"")

file(GLOB sources CONFIGURE_DEPENDS cli/*.cc web/*.cc)
add_executable(saddle ${sources})
saddle_compile_by_folder(saddle)
target_compile_definitions(saddle PRIVATE SADDLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(saddle
  PRIVATE saddle_client saddle_server pugixml::pugixml absl::str_format absl::time
          PkgConfig::HTTPLIB)
