#pragma once

#include <Teuchos_ParameterList.hpp>

#include "ekeland/expression/expression.hpp"

namespace ekeland::deck {

// Evaluates constants, given as text, each after those that it uses. Throws InputError with the
// key.
Scope make_scope(int dimension, Teuchos::ParameterList const& constants);

}  // namespace ekeland::deck
