cttk_test(cttk_horizon_tests SOURCES exact_slices.cpp search_test.cpp LINK cttk_horizons
  SANITIZED Horizons.AMirrorImage*:Horizons.MatterHasAHorizon*)
cttk_optimise(cttk_horizon_tests -O1)
