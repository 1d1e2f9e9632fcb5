message(WARNING "This package is compiled with -march=native and runs only on processors like this "
  "machine's. For others, build with EKELAND_NATIVE off; docs/building.md shows how.")
