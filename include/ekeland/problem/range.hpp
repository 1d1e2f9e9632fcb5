#pragma once

#include "ekeland/expression/expression.hpp"
#include "ekeland/geometry/domain.hpp"

namespace ekeland {

// Holds, up to rounding, every value of a formula in x on the closed domain. Each end is refined
// until it is within 2% of a value that the formula attains, or a fixed amount of work is spent;
// it may be infinite. A formula that also uses t or u is enclosed for all t >= 0 and all u.
Interval proven_range(Expression const& expression, Domain const& domain);

}  // namespace ekeland
