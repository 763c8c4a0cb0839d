cttk_library(cttk_input COLD UNITY
  SOURCES
    hidden_mirrors.cpp point_list.cpp puncture_images.cpp run_file.cpp
    audit/fall_off.cpp sections/geometry.cpp
    audit/audit.cpp audit/matter_at_punctures.cpp audit/open_faces.cpp audit/periodicity.cpp
    audit/reflections.cpp audit/survey.cpp audit/values.cpp
    audit/between_cells.cpp sections/doubtful_tables.cpp sections/idle_keys.cpp
    matter/fluid.cpp matter/matter.cpp matter/raw_sources.cpp matter/scalar_fields.cpp
    sections/definitions.cpp sections/named_profiles.cpp sections/shifted_rows.cpp
    sections/domain.cpp sections/mesh.cpp sections/parameters.cpp sections/profiles.cpp sections/punctures.cpp
    sections/output.cpp sections/solver.cpp sections/tables.cpp
    settings/entry.cpp settings/overrides.cpp settings/parse_toml.cpp settings/report.cpp settings/section.cpp
    settings/write_toml.cpp
    stars/boson_matter.cpp stars/fluid_matter.cpp stars/star_families.cpp stars/star_matter.cpp
    stars/find_stars.cpp stars/star_mesh.cpp stars/star_places.cpp stars/star_profiles.cpp stars/stars.cpp
    text/decimal_marks.cpp text/number.cpp text/number_table.cpp text/row_fields.cpp text/text_file.cpp
  LINK cttk_profiles cttk_star_families Iconv::Iconv tomlplusplus::tomlplusplus)
if(CMAKE_CXX_COMPILER MATCHES "nvcc_wrapper")
  target_compile_options(cttk_input PRIVATE --host-only) # nvcc cannot parse toml++
endif()
