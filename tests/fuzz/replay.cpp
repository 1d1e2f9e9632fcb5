// Stands in for libFuzzer in the ordinary build: runs a target on each file of a folder.

#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include "target.hpp"

int main(int argc, char** argv) {
  ekeland::fuzz::require(argc == 2, "the one argument is a folder of inputs");
  int count = 0;
  for (auto const& entry : std::filesystem::directory_iterator(argv[1])) {
    std::cerr << entry.path().string() << '\n';
    std::ifstream file(entry.path(), std::ios::binary);
    std::vector<std::uint8_t> const bytes(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    ++count;
  }
  return count > 0 ? 0 : 1;
}
