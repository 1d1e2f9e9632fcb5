#include "network/smooth/layer_tables.hpp"

#include "network/smooth/activation.hpp"

namespace ekeland::smooth {
namespace {

using tensor::Table;

struct ActivationKernel {
  Activation activation;
  Table arguments;
  ActivatedTable to;

  KOKKOS_FUNCTION void operator()(PointPack at) const {
    auto unit = activated(activation, at.read(arguments.entries.data()));
    for (int lane = 0; lane < PointPack::size && at.first + lane <= at.last; ++lane) {
      to.values(at.first + lane) = PointPack::lane_of(unit.value, lane);
      to.slopes(at.first + lane) = PointPack::lane_of(unit.first, lane);
    }
  }
};

}  // namespace

Table input_table(std::vector<Input> const& inputs, Matrix<double> const& points,
                  Vector<double> const& depths) {
  auto const on_device = to_device<Input>("ekeland::network::inputs", inputs);
  return tensor::tabulated(
      points.extent_int(1), on_device.extent_int(0) + 1, KOKKOS_LAMBDA(int p, int k) {
        if (k == on_device.extent_int(0)) return 1.0;
        Input const& input = on_device(k);
        int const depth = input.axis - points.extent_int(0);
        return input(depth < 0 ? points(input.axis, p) : depths(depth * points.extent_int(1) + p))
            .value;
      });
}

Table applied(Affine const& map, Table const& input) {
  return input * tensor::table_of(map.columns + 1, map.rows, map.entries);
}

Table activated_input(Activation activation, Table const& arguments) {
  return side_by_side(activated_table(activation, arguments).values,
                      tensor::filled(arguments.rows, 1, 1));
}

ActivatedTable activated_table(Activation activation, Table const& arguments) {
  ActivatedTable result{tensor::unset_table(arguments.rows, arguments.columns),
                        tensor::unset_table(arguments.rows, arguments.columns)};
  for_each_pack("ekeland::network::activate", arguments.rows * arguments.columns,
                ActivationKernel{activation, arguments, result});
  return result;
}

}  // namespace ekeland::smooth
