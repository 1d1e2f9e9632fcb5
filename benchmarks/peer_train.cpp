// Our side of benchmarks/peers/trains: one cross approximation or one linear solve. The task and
// the resulting train are HDF5 files.

#include <cmath>
#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include "ekeland/io/archive_file.hpp"
#include "method/majorant/training/tensor/formula_train.hpp"
#include "method/majorant/training/tensor/thresholds.hpp"
#include "optimize/tensor/sweeps.hpp"

namespace {

using ekeland::Archive;
using ekeland::array_in;
namespace tensor = ekeland::tensor;
namespace thresholds = ekeland::majorant::tensor_thresholds;

double number_in(Archive const& task, std::string const& name) {
  return array_in(task, name, 1)[0];
}

tensor::Train train_in(Archive const& archive) {
  auto const& ranks = array_in(archive, "ranks");
  tensor::Train train;
  for (std::size_t k = 0; k + 1 < ranks.size(); ++k) {
    auto const& entries = array_in(archive, "core" + std::to_string(k));
    int const left = static_cast<int>(ranks[k]);
    int const right = static_cast<int>(ranks[k + 1]);
    train.emplace_back(tensor::column_of(entries), left,
                       static_cast<int>(entries.size()) / left / right, right);
  }
  return train;
}

template <class Make>
Archive timed(Make const& make) {
  // The first call starts the threads of Kokkos and of the BLAS.
  make();
  Kokkos::fence();
  Kokkos::Timer const timer;
  tensor::Train const train = make();
  Kokkos::fence();
  Archive result{{"seconds", {timer.seconds()}}, {"ranks", {1}}};
  for (std::size_t k = 0; k < train.size(); ++k) {
    result["ranks"].push_back(train[k].right);
    result["core" + std::to_string(k)] = ekeland::to_host(train[k].entries);
  }
  return result;
}

Archive cross(Archive const& task, std::string const& text) {
  ekeland::Scope scope;
  scope.dimension = static_cast<int>(number_in(task, "dimension"));
  auto const formula = ekeland::Expression::parse(text, scope);
  ekeland::majorant::NodeGrid grid(scope.dimension + 1, array_in(task, "nodes"));
  grid.front() = {0};
  tensor::CrossSettings const settings{
      number_in(task, "tolerance"), thresholds::most_data_rank, thresholds::cross_probes, {}, {},
      number_in(task, "size")};
  return timed(
      [&] { return ekeland::majorant::formula_train(formula, 0, grid, {}, settings).train; });
}

Archive solve(Archive const& task) {
  tensor::Train const right_side = train_in(task);
  std::vector const diagonals(right_side.size(), tensor::column_of(array_in(task, "eigenvalues")));
  auto const matrix = tensor::kronecker_sum(tensor::identity(1), {}, diagonals, true);
  return timed([&] {
    return tensor::solve_by_sweeps(
               {matrix, {}, right_side, matrix}, {},
               {number_in(task, "tolerance"), thresholds::most_core_entries, {}})
        .solution;
  });
}

}  // namespace

int main(int argc, char** argv) try {
  Kokkos::ScopeGuard const kokkos(argc, argv);
  std::vector<std::string> const words(argv + 1, argv + argc);
  if (words.size() != 2 && words.size() != 3) {
    std::cerr << "Usage: peer_train TASK.h5 RESULT.h5 [FORMULA]\n";
    return 2;
  }
  Archive const task = ekeland::read_archive(words[0]);
  ekeland::write_archive(words[1], words.size() == 3 ? cross(task, words[2]) : solve(task));
} catch (std::exception const& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
