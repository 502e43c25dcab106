# cmake --install, find_package(Saddle), and the .deb.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(libraries core)
install(DIRECTORY core/include/ TYPE INCLUDE)
if(SADDLE_BUILD_SERVICE)
  list(APPEND libraries client messages stubs)
  install(TARGETS saddle saddled)
  install(DIRECTORY client/include/ TYPE INCLUDE)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/saddle proto/saddle TYPE INCLUDE
          FILES_MATCHING PATTERN *.h PATTERN *.proto)
endif()
foreach(name ${libraries})
  set_target_properties(saddle_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS saddle_${name} EXPORT SaddleTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Saddle)
install(EXPORT SaddleTargets NAMESPACE Saddle:: DESTINATION ${package_folder})
configure_file(cmake/SaddleConfig.cmake.in SaddleConfig.cmake @ONLY)
write_basic_package_version_file(SaddleConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/SaddleConfig.cmake ${PROJECT_BINARY_DIR}/SaddleConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/saddle)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/saddle)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME saddle)
set(CPACK_PACKAGE_CONTACT "The Saddle project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What a program that links the libraries needs.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libabsl-dev, libgrpc++-dev, libprotobuf-dev, \
protobuf-compiler-grpc, libopenblas-dev, libsuitesparse-dev, coinor-libcbc-dev, liblemon-dev, libqd-dev")
include(CPack)
