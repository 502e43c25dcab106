find_package(pugixml CONFIG REQUIRED)
find_package(LibArchive REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
# libosmium is all headers, and needs these two.
find_path(OSMIUM_INCLUDE osmium/osm/way.hpp REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

# What the server and the CLI share: views of messages, readers and templates.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(saddle_formats STATIC ${sources})
saddle_compile_by_folder(saddle_formats)
target_link_libraries(saddle_formats
  PUBLIC saddle_core saddle_messages absl::strings absl::flat_hash_map absl::flat_hash_set
         nlohmann_json::nlohmann_json
  PRIVATE absl::str_format pugixml::pugixml utf8proc LibArchive::LibArchive
          EXPAT::EXPAT ZLIB::ZLIB)
target_include_directories(saddle_formats SYSTEM PRIVATE ${OSMIUM_INCLUDE})
set_source_files_properties(formats/maps/osm.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
