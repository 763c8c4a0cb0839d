cttk_library(cttk_free_data COLD UNITY
  SOURCES background.cpp free_data.cpp geometry.cpp holes.cpp normal_frame.cpp pieces.cpp
          resolution.cpp sampling.cpp
          matter/complex_field.cpp matter/matter.cpp matter/perfect_fluid.cpp matter/raw_sources.cpp
          matter/scalar_fields.cpp matter/sources.cpp
  LINK cttk_core cttk_input cttk_store)
