#include "method/majorant/ansatz/spline_slab.hpp"

#include <utility>

#include "geometry/mesh/mesh_density.hpp"
#include "network/spline/spline_network.hpp"

namespace ekeland::majorant {
namespace {

// In each of the 16 scramblings. The largest mismatch is sought from the points on a patch.
constexpr int points_in_a_leaf = 1;
constexpr int points_on_a_patch = 3;
// The gradient of a lower degree would jump.
constexpr int least_degree = 2;

class SplineSpatialNetwork final : public SpatialNetwork {
 public:
  SplineSpatialNetwork(std::shared_ptr<CellTree const> tree, HierarchicalBasis const& basis,
                       int modes, std::vector<double> coefficients)
      : tree_(std::move(tree)),
        degree_(basis.degree()),
        coefficients_(std::move(coefficients)),
        kernels_(basis, modes, coefficients_) {}

  CellTree const& tree() const { return *tree_; }

  Vector<Input> const& inputs() const override { return kernels_.inputs(); }
  int output_count() const override { return kernels_.output_count(); }
  void evaluate(NetworkBatch const& batch, Tiled const& outputs) const override {
    kernels_.evaluate(batch, outputs);
  }
  std::vector<double> parameters() const override {
    auto all = coefficients_;
    all.push_back(static_cast<double>(tree_->cells().size()));
    return all;
  }

  // It is a polynomial on each leaf, and each leaf gets points.
  std::vector<SharpPlane> sharp_planes(Domain const& /*domain*/) const override { return {}; }
  std::vector<ProductProfile> products(Domain const& /*domain*/, int /*cells*/) const override {
    return {};
  }
  int possible_fronts() const override { return 0; }
  tensor::Table front_arguments(Matrix<double> const& /*points*/,
                                Vector<double> const& /*depths*/) const override {
    return {};
  }
  std::vector<Component> mesh_points(std::vector<int> const& faces) const override {
    return {density_on_mesh(*tree_, kernels_.mesh(), faces,
                            faces.empty() ? points_in_a_leaf : points_on_a_patch)};
  }

  void store(Archive& archive, std::string const& prefix) const override {
    tree_->store(archive, prefix + "mesh/");
    archive[prefix + "spline_degree"] = {1.0 * degree_};
    archive[prefix + "spline_coefficients"] = coefficients_;
  }

 private:
  std::shared_ptr<CellTree const> tree_;
  int degree_;
  std::vector<double> coefficients_;
  SplineNetwork kernels_;
};

}  // namespace

SplineSlab::SplineSlab(DeviceProblem const& on_device, Ansatz const& ansatz,
                       std::shared_ptr<CellTree const> tree, HierarchicalBasis const& basis,
                       std::vector<double> coefficients)
    : Slab(on_device, ansatz,
           std::make_shared<SplineSpatialNetwork>(std::move(tree), basis, ansatz.modes(),
                                                  std::move(coefficients))) {}

bool SplineSlab::is_stored(Archive const& archive, std::string const& prefix) {
  return archive.count(prefix + "spline_degree") > 0;
}

SplineSlab SplineSlab::restore(Archive const& archive, std::string const& prefix,
                               Problem const& problem, DeviceProblem const& on_device) {
  auto const ansatz = Ansatz::restore(archive, prefix, problem.domain.face_count());
  double const degree = array_in(archive, prefix + "spline_degree", 1)[0];
  if (!(degree >= least_degree && degree <= HierarchicalBasis::most_degree) ||
      !ansatz.kink_heights.empty())
    throw InputError("the stored network " + prefix + " is damaged");
  auto const tree = std::make_shared<CellTree const>(
      CellTree::restore(problem.domain, archive, prefix + "mesh/"));
  HierarchicalBasis const basis(*tree, static_cast<int>(degree), ansatz.network_flux);
  return {on_device, ansatz, tree, basis,
          array_in(archive, prefix + "spline_coefficients",
                   static_cast<std::size_t>(basis.unit_count()) * ansatz.modes())};
}

CellTree const* SplineSlab::tree_of(Slab const& slab) {
  auto const* const network = dynamic_cast<SplineSpatialNetwork const*>(&slab.network());
  return network != nullptr ? &network->tree() : nullptr;
}

}  // namespace ekeland::majorant
