# What is installed. Every path in it is relative, so `cmake --install build --prefix DIR` works.
include(CMakePackageConfigHelpers)
set(helper_destination ${CMAKE_INSTALL_LIBDIR}/segsim)
set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/segsim)

install(TARGETS segsim segsim_cli EXPORT segsim)
install(DIRECTORY include/ TYPE INCLUDE)
foreach(helper segsim-window segsim-shim segsim-avr)
  if(TARGET ${helper})
    install(TARGETS ${helper} DESTINATION ${helper_destination})
  endif()
endforeach()

install(EXPORT segsim NAMESPACE segsim:: FILE segsimConfig.cmake DESTINATION ${package_destination})
write_basic_package_version_file(segsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/segsimConfigVersion.cmake DESTINATION ${package_destination})

file(RELATIVE_PATH pc_up ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix "\${pcfiledir}/${pc_up}")
set(pc_libdir ${CMAKE_INSTALL_LIBDIR})
set(pc_includedir "\${prefix}/${CMAKE_INSTALL_INCLUDEDIR}")
configure_file(cmake/segsim.pc.in installed/segsim.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/installed/segsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The same for the build tree, so that PKG_CONFIG_PATH=build works without installing.
set(pc_prefix ${PROJECT_BINARY_DIR})
set(pc_libdir .)
set(pc_includedir ${PROJECT_SOURCE_DIR}/include)
configure_file(cmake/segsim.pc.in segsim.pc @ONLY)
