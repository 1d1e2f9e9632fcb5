list(APPEND io_sources
  deck/constants.cpp
  deck/deck.cpp
  deck/keys.cpp
  deck/names.cpp
  deck/node.cpp
  deck/overrides.cpp
  deck/parameters.cpp
  deck/read_domain.cpp
  deck/read_probes.cpp
  deck/read_problem.cpp
  deck/read_slices.cpp
  deck/read_solver.cpp
  deck/reference.cpp
  deck/repair.cpp
  deck/rule.cpp
  deck/strings.cpp
  deck/table_file.cpp
  deck/text.cpp
  deck/view.cpp
  deck/xml.cpp
  deck/yaml.cpp)

find_package(Iconv REQUIRED)
list(APPEND io_libraries ekeland::teuchos fmt::fmt Iconv::Iconv pugixml::pugixml yaml-cpp)
