# Plain C++: these know no Kokkos, so the reader library can be linked into any host.
add_subdirectory(formula)
add_subdirectory(hdf5)
add_subdirectory(free_data/stars)
add_subdirectory(input/profiles)
add_subdirectory(input)
add_subdirectory(input/starters)
add_subdirectory(input/import)
add_subdirectory(output/store)
add_subdirectory(output/export)
add_subdirectory(diagnostics/horizons)
add_subdirectory(api)

# The solver and its command line.
add_subdirectory(free_data)
add_subdirectory(systems)
add_subdirectory(diagnostics)
add_subdirectory(run)
add_subdirectory(cli)
