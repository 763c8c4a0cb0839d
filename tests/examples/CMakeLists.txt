cttk_test(adapter_test SOURCES adapter_test.cpp LINK cttk::cttk)
cttk_optimise(adapter_test -O0)
