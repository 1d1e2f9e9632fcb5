#include "method/majorant/ansatz/smooth_slab.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "ekeland/network/growth.hpp"

namespace ekeland::majorant {
namespace {

class SmoothSpatialNetwork final : public SpatialNetwork {
 public:
  SmoothSpatialNetwork(SmoothWeights weights, int dimension)
      : weights_(std::move(weights)), kernels_(weights_, dimension) {}

  SmoothWeights const& weights() const { return weights_; }
  SmoothNetwork const& kernels() const { return kernels_; }

  Vector<Input> const& inputs() const override { return kernels_.inputs(); }
  int output_count() const override { return kernels_.output_count(); }
  void evaluate(NetworkBatch const& batch, Tiled const& outputs) const override {
    kernels_.evaluate(kernels_.parameters(), batch, outputs);
  }
  std::vector<double> parameters() const override { return weights_.parameters(); }

  std::vector<SharpPlane> sharp_planes(Domain const& domain) const override {
    return ekeland::sharp_planes(weights_.inputs, domain);
  }
  std::vector<ProductProfile> products(Domain const& domain, int cells) const override {
    return product_features(weights_, domain, cells);
  }
  int possible_fronts() const override { return ekeland::possible_fronts(weights_); }
  tensor::Table front_arguments(Matrix<double> const& points,
                                Vector<double> const& depths) const override {
    return ekeland::front_arguments(weights_, points, depths);
  }

  void store(Archive& archive, std::string const& prefix) const override {
    weights_.store(archive, prefix);
  }

 private:
  SmoothWeights weights_;
  SmoothNetwork kernels_;
};

SmoothSpatialNetwork const& network_of(SmoothSlab const& slab) {
  return static_cast<SmoothSpatialNetwork const&>(slab.network());
}

}  // namespace

SmoothSlab::SmoothSlab(DeviceProblem const& problem, Ansatz ansatz, SmoothWeights weights)
    : Slab(problem, std::move(ansatz),
           std::make_shared<SmoothSpatialNetwork>(std::move(weights), problem.domain.dimension)) {}

SmoothSlab SmoothSlab::restore(Archive const& archive, std::string const& prefix,
                               Problem const& problem, DeviceProblem const& on_device) {
  auto const ansatz = Ansatz::restore(archive, prefix, problem.domain.face_count());
  auto const weights = SmoothWeights::restore(archive, prefix, problem.dimension());
  if (weights.inputs.back().axis >= problem.dimension() + on_device.domain.depth_count ||
      weights.output.rows != ansatz.fields(problem.dimension()) * ansatz.modes() ||
      static_cast<int>(ansatz.kink_heights.size()) > on_device.interface_levels.size()) {
    throw InputError("the stored network " + prefix + " does not fit the problem");
  }
  return {on_device, ansatz, weights};
}

SmoothSlab SmoothSlab::of_lift(DeviceProblem const& problem, Ansatz const& ansatz,
                               std::vector<Input> const& inputs) {
  int const d = problem.domain.dimension;
  SmoothWeights weights =
      empty_network(Architecture::mlp, Activation::sine, 1, inputs, d, ansatz.fields(d));
  weights.layers[0].resize(1, weights.layers[0].columns);
  weights.output.resize(weights.output.rows, 1);
  return {problem, ansatz, weights};
}

SmoothWeights const& SmoothSlab::weights() const { return network_of(*this).weights(); }

SmoothNetwork const& SmoothSlab::kernels() const { return network_of(*this).kernels(); }

Vector<double> SmoothSlab::parameters() const {
  return to_device<double>("ekeland::majorant::parameters", weights().parameters());
}

SmoothSlab SmoothSlab::with_parameters(Vector<double> const& parameters) const {
  assert(parameters.extent_int(0) == weights().parameter_count());
  SmoothWeights changed = weights();
  changed.set_parameters(to_host(parameters));
  return {problem(), ansatz(), std::move(changed)};
}

SmoothSlab SmoothSlab::with_degree(int degree) const {
  Ansatz ansatz = this->ansatz();
  ansatz.degree = degree;
  SmoothWeights current = weights();
  int const fields = ansatz.fields(problem().domain.dimension);
  Affine output(fields * ansatz.modes(), current.feature_count());
  for (int field = 0; field < fields; ++field) {
    std::copy_n(current.output.row(field * this->ansatz().modes()),
                std::min(ansatz.modes(), this->ansatz().modes()) * (output.columns + 1),
                output.row(field * ansatz.modes()));
  }
  current.output = output;
  return {problem(), ansatz, current};
}

SmoothSlab SmoothSlab::continued(double time, Ansatz const& ansatz,
                                 std::vector<Input> const& inputs) const {
  SmoothWeights current = weights();
  int const fields = ansatz.fields(problem().domain.dimension);
  Affine output(fields * ansatz.modes(), current.feature_count());
  double const s =
      std::clamp(2 * (time - this->ansatz().start) / this->ansatz().length() - 1, -1.0, 1.0);
  for (int field = 0; field < fields; ++field) {
    bool const is_of_value = field == 0 || field == problem().domain.dimension + 1;
    double const scale = is_of_value ? this->ansatz().amplitude / ansatz.amplitude
                                     : this->ansatz().flux_scale / ansatz.flux_scale;
    for (int k = 0; k < this->ansatz().modes(); ++k) {
      double const factor = scale * std::legendre(k, s);
      for (int j = 0; j <= output.columns; ++j) {
        output.row(field * ansatz.modes())[j] +=
            factor * current.output.row(field * this->ansatz().modes() + k)[j];
      }
    }
  }
  current.output = output;
  current.inputs = inputs;
  return {problem(), ansatz, current};
}

}  // namespace ekeland::majorant
