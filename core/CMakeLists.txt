file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(saddle_core STATIC ${sources})
add_library(Saddle::core ALIAS saddle_core)

find_package(Eigen3 CONFIG REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED openblas)
find_library(AMD_LIBRARY amd REQUIRED)
find_library(CAMD_LIBRARY camd REQUIRED)
foreach(name Cbc Cgl OsiClp Osi Clp CoinUtils)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  list(APPEND COIN_LIBRARIES ${${name}_LIBRARY})
endforeach()
# Debian's shared LEMON would bring in GLPK, which is under the GPL.
find_library(LEMON_ARCHIVE liblemon.a REQUIRED)
find_library(QD_LIBRARY qd REQUIRED)

# LEMON 1.3.1 uses parts of std::allocator that C++20 removed.
set_source_files_properties(graphs/solvers.cc
  PROPERTIES COMPILE_OPTIONS "-std=gnu++17;-Wno-maybe-uninitialized")
# Its templates take a long time to compile at -O3, and a sanitizer's build has its own level.
if(NOT SADDLE_SANITIZE)
  set_property(SOURCE graphs/solvers.cc APPEND PROPERTY COMPILE_OPTIONS -O2)
endif()
# Quad-double and double-double arithmetic rely on each product being rounded.
set_source_files_properties(linear/matrix_game.cc linear/matrix_leximin.cc linear/vertex_finder.cc
  PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

saddle_compile_by_folder(saddle_core)
target_compile_features(saddle_core PUBLIC cxx_std_20)
target_include_directories(saddle_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(saddle_core SYSTEM PRIVATE ${OPENBLAS_INCLUDE_DIRS})
# Lets loops with reductions and selections vectorise. Rounding stays IEEE's.
target_compile_options(saddle_core PRIVATE -fopenmp-simd -fno-trapping-math -fno-math-errno)
target_link_libraries(saddle_core
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings absl::flat_hash_map absl::hash absl::int128 Threads::Threads
          $<BUILD_INTERFACE:Eigen3::Eigen>
          openblas ${AMD_LIBRARY} ${CAMD_LIBRARY} ${COIN_LIBRARIES}
          ${LEMON_ARCHIVE} ${QD_LIBRARY})
