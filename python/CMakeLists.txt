# Copies the package beside the build, and installs it. Each copy has a note of where libcttk lies from there.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cttk/*.py cttk/py.typed)
foreach(module IN LISTS modules)
  configure_file(${module} ${module} COPYONLY)
endforeach()
file(CONFIGURE OUTPUT cttk/library_folder.txt CONTENT "../../lib\n")

set(folder ${CMAKE_INSTALL_DATADIR}/cttk/python)
set(full_folder ${CMAKE_INSTALL_FULL_DATADIR}/cttk/python)
file(RELATIVE_PATH library_folder ${full_folder}/cttk ${CMAKE_INSTALL_FULL_LIBDIR})
file(CONFIGURE OUTPUT installed/library_folder.txt CONTENT "${library_folder}\n")
install(FILES ${modules} ${CMAKE_CURRENT_BINARY_DIR}/installed/library_folder.txt DESTINATION ${folder}/cttk)

# Under the prefix /usr, this lets Debian's Python import the package.
set(site lib/python3/dist-packages)
file(RELATIVE_PATH from_site ${CMAKE_INSTALL_PREFIX}/${site} ${full_folder})
file(CONFIGURE OUTPUT installed/cttk.pth CONTENT "${from_site}\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed/cttk.pth DESTINATION ${site})
