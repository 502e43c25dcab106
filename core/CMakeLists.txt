file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(saddle_core STATIC ${sources})
add_library(Saddle::core ALIAS saddle_core)

find_package(Eigen3 CONFIG REQUIRED)
pkg_check_modules(OPENBLAS REQUIRED openblas)
find_library(AMD_LIBRARY amd REQUIRED)

target_compile_features(saddle_core PUBLIC cxx_std_20)
target_include_directories(saddle_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(saddle_core SYSTEM PRIVATE ${OPENBLAS_INCLUDE_DIRS})
# Lets loops with reductions and selections vectorise. Rounding stays IEEE's.
target_compile_options(saddle_core PRIVATE -fopenmp-simd -fno-trapping-math -fno-math-errno)
target_link_libraries(saddle_core
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings Threads::Threads $<BUILD_INTERFACE:Eigen3::Eigen>
          openblas ${AMD_LIBRARY})
