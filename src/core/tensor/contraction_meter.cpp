#include "core/tensor/contraction_meter.hpp"

#include <utility>

#include "ekeland/core/transfers.hpp"

namespace ekeland::tensor {
namespace {

// Null during a product too.
thread_local ContractionMeter* listening_meter = nullptr;

}  // namespace

ContractionMeter::ContractionMeter() { listening_meter = this; }
ContractionMeter::~ContractionMeter() { listening_meter = nullptr; }

ContractionMeter::Product::Product(double multiplications)
    : meter_(std::exchange(listening_meter, nullptr)) {
  if (meter_ == nullptr) return;
  wait_for_device();
  meter_->operations_ += 2 * multiplications;
  meter_->timer_.reset();
}

ContractionMeter::Product::~Product() {
  if (meter_ == nullptr) return;
  wait_for_device();
  meter_->seconds_ += meter_->timer_.seconds();
  listening_meter = meter_;
}

}  // namespace ekeland::tensor
