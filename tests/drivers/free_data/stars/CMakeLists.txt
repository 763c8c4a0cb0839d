cttk_test(stars_test SOURCES equilibrium_test.cpp reader_test.cpp LINK cttk_input
  SANITIZED BosonStar.Mini*:TovStar.TheStandard*:TovStar.ATableThat*)
set_target_properties(stars_test PROPERTIES UNITY_BUILD ON)
cttk_optimise(stars_test -O0)
