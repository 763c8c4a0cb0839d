# Copies the package beside the build, and installs it. Each copy has a note of where the program and libcttk lie
# from there, and of the launcher of their MPI.
function(cttk_write_note file package bin lib)
  file(RELATIVE_PATH programs ${package} ${bin})
  file(RELATIVE_PATH libraries ${package} ${lib})
  set(launcher "")
  if(MPIEXEC_EXECUTABLE)
    list(JOIN MPIEXEC_PREFLAGS " " flags)
    set(launcher "'${MPIEXEC_EXECUTABLE}' ${MPIEXEC_NUMPROC_FLAG} {ranks} ${flags}")
  endif()
  file(CONFIGURE OUTPUT ${file} CONTENT "programs=${programs}\nlibraries=${libraries}\nlauncher=${launcher}\n")
endfunction()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cttk/*.py cttk/py.typed)
foreach(module IN LISTS modules)
  configure_file(${module} ${module} COPYONLY)
endforeach()
cttk_write_note(cttk/installation.txt ${CMAKE_CURRENT_BINARY_DIR}/cttk
                ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})

if(SKBUILD)
  set(package .)
  install(FILES cttk_command.py DESTINATION ..)
else()
  set(package ${CMAKE_INSTALL_DATADIR}/cttk/python/cttk)
  # Under the prefix /usr, this lets Debian's Python import the package.
  set(site lib/python3/dist-packages)
  file(RELATIVE_PATH from_site ${CMAKE_INSTALL_PREFIX}/${site} ${CMAKE_INSTALL_FULL_DATADIR}/cttk/python)
  file(CONFIGURE OUTPUT installed/cttk.pth CONTENT "${from_site}\n")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed/cttk.pth DESTINATION ${site})
endif()
cmake_path(ABSOLUTE_PATH package BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE OUTPUT_VARIABLE full_package)
cttk_write_note(installed/installation.txt ${full_package} ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
install(FILES ${modules} ${CMAKE_CURRENT_BINARY_DIR}/installed/installation.txt DESTINATION ${package})
