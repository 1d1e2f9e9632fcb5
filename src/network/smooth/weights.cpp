#include <algorithm>

#include "ekeland/network/smooth_weights.hpp"
#include "geometry/composite/composite.hpp"
#include "network/smooth/architectures.hpp"

namespace ekeland {
namespace {

constexpr int numbers_per_input = 5;

// Kernels trust these sizes, so a damaged file must not get past them.
bool is_consistent(SmoothWeights const& weights, int dimension) {
  auto const& inputs = weights.inputs;
  auto const by_axis = [](Input const& a, Input const& b) { return a.axis < b.axis; };
  if (inputs.empty() || !std::is_sorted(inputs.begin(), inputs.end(), by_axis)) return false;
  if (inputs.front().axis < 0 || inputs.back().axis > dimension + most_holes_with_depth)
    return false;
  return smooth::rules_of(weights.architecture).is_consistent(weights, dimension);
}

}  // namespace

void Affine::resize(int row_count, int column_count) {
  Affine resized(row_count, column_count);
  for (int r = 0; r < std::min(rows, row_count); ++r) {
    std::copy_n(row(r), std::min(columns, column_count), resized.row(r));
    resized.row(r)[column_count] = row(r)[columns];
  }
  *this = std::move(resized);
}

int SmoothWeights::parameter_count() const {
  std::size_t count = output.entries.size();
  for (auto const& layer : layers) count += layer.entries.size();
  return static_cast<int>(count);
}

std::vector<double> SmoothWeights::parameters() const {
  auto all = output.entries;
  for (auto const& layer : layers)
    all.insert(all.end(), layer.entries.begin(), layer.entries.end());
  return all;
}

void SmoothWeights::set_parameters(std::vector<double> const& parameters) {
  double const* next = parameters.data();
  auto const fill = [&](Affine& map) {
    std::copy_n(next, map.entries.size(), map.entries.begin());
    next += map.entries.size();
  };
  fill(output);
  std::for_each(layers.begin(), layers.end(), fill);
}

std::string SmoothWeights::description() const {
  return smooth::rules_of(architecture).description(*this);
}

void SmoothWeights::store(Archive& archive, std::string const& prefix) const {
  archive[prefix + "kind"] = {static_cast<double>(architecture), static_cast<double>(activation)};
  archive[prefix + "parameters"] = parameters();
  auto& shapes = archive[prefix + "shapes"] = {1.0 * output.rows, 1.0 * output.columns};
  for (auto const& layer : layers)
    shapes.insert(shapes.end(), {1.0 * layer.rows, 1.0 * layer.columns});
  auto& stored = archive[prefix + "inputs"] = {};
  for (auto const& input : inputs) {
    stored.insert(stored.end(),
                  {static_cast<double>(input.kind), 1.0 * input.axis, input.position, input.width,
                   input.kind == Input::Kind::power ? input.exponent : input.period});
  }
}

SmoothWeights SmoothWeights::restore(Archive const& archive, std::string const& prefix,
                                     int dimension) {
  auto const damaged = [&] { return InputError("the stored network " + prefix + " is damaged"); };
  auto const whole = [&](double number, double most) {
    if (!(number >= 0 && number <= most)) throw damaged();
    return static_cast<int>(number);
  };
  SmoothWeights weights;
  auto const& kind = array_in(archive, prefix + "kind", 2);
  weights.architecture =
      static_cast<Architecture>(whole(kind[0], static_cast<int>(smooth::last_architecture)));
  weights.activation = static_cast<Activation>(whole(kind[1], 1));
  auto const& inputs = array_in(archive, prefix + "inputs");
  for (std::size_t i = 0; i + numbers_per_input <= inputs.size(); i += numbers_per_input) {
    weights.inputs.push_back(
        {static_cast<Input::Kind>(whole(inputs[i], static_cast<int>(Input::Kind::power))),
         whole(inputs[i + 1], dimension + most_holes_with_depth), inputs[i + 2], inputs[i + 3],
         inputs[i + 4]});
    Input& input = weights.inputs.back();
    if (input.kind == Input::Kind::power) std::swap(input.period, input.exponent);
  }
  auto const& shapes = array_in(archive, prefix + "shapes");
  double const most = array_in(archive, prefix + "parameters").size();
  for (std::size_t i = 0; i + 1 < shapes.size(); i += 2) {
    whole(shapes[i] * (shapes[i + 1] + 1), most);
    (i == 0 ? weights.output : weights.layers.emplace_back()) =
        Affine(whole(shapes[i], most), whole(shapes[i + 1], most));
  }
  if (!is_consistent(weights, dimension)) throw damaged();
  weights.set_parameters(array_in(archive, prefix + "parameters", weights.parameter_count()));
  return weights;
}

}  // namespace ekeland
