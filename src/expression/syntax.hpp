#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ekeland/expression/expression.hpp"

namespace ekeland::formula {

// A formula whose names are resolved, before its loops are unrolled.
struct Node {
  enum class Kind {
    leaf,        // a number, t or u, by opcode
    counter,     // of the loop at level, the outermost being 0
    coordinate,  // children: the index
    entry,       // of list; children: the index
    function,    // opcode of the one child
    chain,       // the children, combined from the left by their links
    where,       // children: condition, a, b
    loop,        // opcode adds or multiplies; children: first, last, body
    table,       // children: its arguments
  };

  // How a child of a chain is combined with what precedes it.
  struct Link {
    Opcode opcode = Opcode::add;
    // The child is the left operand: a > b is b < a.
    bool reversed = false;
  };

  Kind kind = Kind::leaf;
  int column = 1;
  Opcode opcode = Opcode::constant;
  double number = 0;
  int level = 0;
  std::vector<double> const* list = nullptr;
  LookupTable const* table = nullptr;
  // Of the list, for messages.
  std::string name;
  Link link;
  std::vector<Node> children;
};

inline Node make_node(Node::Kind kind, int column, Opcode opcode = Opcode::constant) {
  Node node;
  node.kind = kind;
  node.column = column;
  node.opcode = opcode;
  return node;
}

inline Node make_number(double number, int column) {
  Node node = make_node(Node::Kind::leaf, column);
  node.number = number;
  return node;
}

struct Compiled {
  std::vector<Instruction> code;
  // With the loops unrolled and before folding: a measure of the work of compiling.
  int parts = 0;
};

// The tree points to the lists and tables of the scope. Both throw InputError.
Node parse(std::string_view text, Scope const& scope);
Compiled compile(Node const& root, int dimension);

}  // namespace ekeland::formula
