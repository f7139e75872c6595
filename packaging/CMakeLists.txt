# What `cmake --install` puts where, and the Debian package. polyc finds its runtime by the way from
# bin/ to lib/polyc/, so these folders are fixed and the whole tree can move.

include(CMakePackageConfigHelpers)

install(TARGETS polyc RUNTIME DESTINATION bin)
install(FILES ${PROJECT_BINARY_DIR}/bin/gr8 ${PROJECT_BINARY_DIR}/bin/mml DESTINATION bin)

# `ld -melf_i386` searches lib32 under /usr and /usr/local, so the manuals' `-lrts` needs no -L.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/lib32)
file(CREATE_LINK ../lib/polyc/x86/librts.a ${PROJECT_BINARY_DIR}/lib32/librts.a SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/lib32/librts.a DESTINATION lib32)

install(FILES polyc.1 DESTINATION share/man/man1)
install(FILES polyc.bash DESTINATION share/bash-completion/completions RENAME polyc)
foreach(name gr8 mml)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${name}.1 ".so man1/polyc.1\n")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.1 DESTINATION share/man/man1)
  install(FILES polyc.bash DESTINATION share/bash-completion/completions RENAME ${name})
endforeach()
install(FILES ../LICENSE DESTINATION share/doc/polyc RENAME copyright)
install(FILES ../CONTRIBUTING.md DESTINATION share/doc/polyc)
install(DIRECTORY ../docs ../examples DESTINATION share/doc/polyc)

# Vim and Neovim search these folders by themselves. The other editors must be told.
foreach(folder share/vim/vimfiles share/nvim/site)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/editors/vim/ DESTINATION ${folder})
endforeach()
install(DIRECTORY ../editors/neovim/ DESTINATION share/nvim/site)
install(DIRECTORY ../editors/helix ${PROJECT_BINARY_DIR}/editors/vscode/syntaxes DESTINATION share/polyc)
install(FILES ${PROJECT_BINARY_DIR}/polyc.vsix DESTINATION share/polyc OPTIONAL) # From scripts/vsix.

# The CMake package. An installed header must keep working, so few are installed.
file(STRINGS headers.txt headers REGEX "^[a-z]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS headers.txt)
foreach(header IN LISTS headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ../${header} DESTINATION include/polyc/${folder})
endforeach()
get_property(libraries GLOBAL PROPERTY POLYC_LIBRARIES)
install(TARGETS ${libraries} EXPORT polyc
  ARCHIVE DESTINATION lib/polyc INCLUDES DESTINATION include/polyc)
install(EXPORT polyc NAMESPACE polyc:: FILE polyc-targets.cmake DESTINATION lib/cmake/polyc)
write_basic_package_version_file(polyc-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES polyc-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/polyc-config-version.cmake
  DESTINATION lib/cmake/polyc)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The polyc authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "polyc compiles GR8, MML, Cedilha, LPIS and Grace through one intermediate
representation to x86 and to the Minho stack machine. It also runs regression
suites, and shows a program at every stage of its compilation.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "yasm, binutils")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "qemu-user, graphviz")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdb, g++, cmake, re2c, libboost-dev, libfmt-dev")
set(CPACK_STRIP_FILES ON)
include(CPack)
