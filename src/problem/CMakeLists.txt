ekeland_add_layer(
  problem HOST_ONLY
  SOURCES curvature.cpp first_guess.cpp interfaces.cpp merged_parts.cpp probes.cpp range.cpp
          validate.cpp
          survey/breaks.cpp
          survey/crossings.cpp
          survey/effect.cpp
          survey/field.cpp
          survey/findings.cpp
          survey/formula.cpp
          survey/outline.cpp
          survey/peaks.cpp
          survey/pieces.cpp
          survey/region.cpp
          survey/regularity.cpp
          survey/spots.cpp
          survey/survey.cpp
          survey/table_planes.cpp
          survey/witness.cpp
  DEPENDS expression geometry
  PRIVATE fmt::fmt)
