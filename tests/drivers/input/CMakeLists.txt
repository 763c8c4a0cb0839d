cttk_test(input_test
  SOURCES
    array_test.cpp audit_test.cpp formula_test.cpp grtresna_test.cpp radial_table_test.cpp random_field_test.cpp
    dropped_input_test.cpp named_profile_test.cpp run_file_test.cpp starter_test.cpp text_test.cpp two_punctures_test.cpp
  LINK cttk_import)
# GoogleTest's headers are parsed once, and optimising its macros would take longer than the tests run.
set_target_properties(input_test PROPERTIES UNITY_BUILD ON)
cttk_optimise(input_test -O0)
