add_executable(cttk_cli arguments.cpp commands.cpp family_command.cpp main.cpp signals.cpp)
target_link_libraries(cttk_cli PRIVATE cttk_solver cttk_export cttk_horizons cttk_import CLI11::CLI11)
set_target_properties(cttk_cli PROPERTIES OUTPUT_NAME cttk COMPILE_WARNING_AS_ERROR ${CTTK_WARNINGS_AS_ERRORS})
cttk_optimise(cttk_cli -O0) # CLI11 takes most of a minute to optimise
