#pragma once

#include <string>
#include <vector>

#include "ekeland/core/archive.hpp"
#include "ekeland/network/inputs.hpp"

namespace ekeland {

// mlp        the features are the last of up to four activated layers
// separable  a feature is a product over the axes of outputs of small MLPs of one coordinate
enum class Architecture { mlp, separable };
enum class Activation { sine, tanh };

// An affine map, row by row; the last entry of a row is its bias.
struct Affine {
  int rows = 0;
  int columns = 0;
  std::vector<double> entries;

  Affine() = default;
  Affine(int row_count, int column_count)
      : rows(row_count),
        columns(column_count),
        entries(row_count * (column_count + std::size_t{1})) {}

  double* row(int r) { return &entries[r * (columns + std::size_t{1})]; }
  double const* row(int r) const { return &entries[r * (columns + std::size_t{1})]; }
  // New weights are zero, so the old rows compute what they did.
  void resize(int row_count, int column_count);
};

// A smooth network on the host: its outputs are an affine map of its features.
struct SmoothWeights {
  static constexpr int deepest = 4;

  Architecture architecture = Architecture::mlp;
  Activation activation = Activation::sine;
  // In order of their axes.
  std::vector<Input> inputs;
  Affine output;
  // Of a separable network, two for each axis: the activated layer and the map to the factors.
  std::vector<Affine> layers;

  int feature_count() const { return output.columns; }
  int parameter_count() const;
  // The output map comes first, so that it can be trained alone.
  std::vector<double> parameters() const;
  void set_parameters(std::vector<double> const& parameters);
  // Such as "sine MLP 16x16".
  std::string description() const;

  void store(Archive& archive, std::string const& prefix) const;
  static SmoothWeights restore(Archive const& archive, std::string const& prefix, int dimension);
};

}  // namespace ekeland
