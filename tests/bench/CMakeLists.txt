find_package(benchmark CONFIG REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# CHOLMOD's supernodal part is under the GPL, and is linked only here.
file(GLOB sources CONFIGURE_DEPENDS *_bench.cc)
add_executable(saddle_bench ${sources})
target_compile_options(saddle_bench PRIVATE -O2)
target_link_libraries(saddle_bench
  PRIVATE test_support saddle_client saddle_server cholmod lemon openblas benchmark::benchmark_main)

add_executable(double_oracle double_oracle.cc)
target_link_libraries(double_oracle PRIVATE saddle_formats saddle_sessions)

add_executable(chain chain.cc)
target_link_libraries(chain PRIVATE saddle_formats saddle_sessions)

add_executable(families families.cc)
target_link_libraries(families PRIVATE test_support)

add_executable(sweep sweep.cc)
target_link_libraries(sweep PRIVATE saddle_core)

add_executable(cliffs cliffs.cc)
target_link_libraries(cliffs PRIVATE saddle_core)

# LEMON 1.3.1 uses parts of std::allocator that C++20 removed.
add_executable(dinkelbach dinkelbach.cc)
target_compile_options(dinkelbach PRIVATE -std=gnu++17 -O3 -Wno-maybe-uninitialized)
target_link_libraries(dinkelbach PRIVATE lemon)

add_executable(load load.cc)
target_link_libraries(load PRIVATE saddle_formats saddle_client Threads::Threads)
