#pragma once

#include <vector>

#include "ekeland/expression/code.hpp"

namespace ekeland::formula {

// The code of one subexpression. The functions that combine fragments fold constants.
struct Fragment {
  std::vector<Instruction> code;
  // The most values that it has on the stack at once.
  int depth = 1;

  bool is_constant() const { return code.size() == 1 && code[0].opcode == Opcode::constant; }
  double constant() const { return code[0].number; }
};

Fragment leaf(Instruction instruction);
Fragment constant(double number);
Fragment unary(Instruction instruction, Fragment a);
Fragment binary(Opcode opcode, Fragment a, Fragment b);
Fragment selection(Fragment const& condition, Fragment a, Fragment b);

}  // namespace ekeland::formula
