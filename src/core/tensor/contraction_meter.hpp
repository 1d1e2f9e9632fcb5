#pragma once

#include <Kokkos_Core.hpp>

namespace ekeland::tensor {

// While one lives, every product of tables and cores is counted, and timed between two waits.
class ContractionMeter {
 public:
  ContractionMeter();
  ContractionMeter(ContractionMeter const&) = delete;
  ContractionMeter& operator=(ContractionMeter const&) = delete;
  ~ContractionMeter();

  double operations() const { return operations_; }
  double seconds() const { return seconds_; }

  // Lives for one product, with the reordering of its factors. One within another adds nothing.
  class Product {
   public:
    explicit Product(double multiplications);
    Product(Product const&) = delete;
    Product& operator=(Product const&) = delete;
    ~Product();

   private:
    ContractionMeter* meter_;
  };

 private:
  Kokkos::Timer timer_;
  double operations_ = 0;
  double seconds_ = 0;
};

}  // namespace ekeland::tensor
