#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lexer.hpp"
#include "syntax.hpp"

namespace ekeland::formula {

struct Function {
  std::string_view name;
  Node::Kind kind;
  Opcode opcode;
  // As a call would spell them.
  std::string_view arguments;
};

// What the names at some place in a formula mean.
class Names {
 public:
  explicit Names(Scope const& scope) : scope_(scope) {}

  int dimension() const { return scope_.dimension; }

  // Each refuses a name that cannot be used in this way.
  Node value(Token const& name) const;                // name
  Node element(Token const& name, Node index) const;  // name[index]
  Function const& function(Token const& name) const;  // name(...)

  // Null if there is none of this name.
  LookupTable const* table(Token const& name) const;

  void enter_loop(Token const& counter);
  void leave_loop() { counters_.pop_back(); }

 private:
  bool is_constant(std::string const& name) const;
  std::optional<Node> find_value(Token const& name) const;
  std::optional<Node> find_variable(Token const& name) const;
  Node coordinate(Token const& name, Node index) const;
  void require(bool is_available, Token const& name) const;
  [[noreturn]] void refuse_unknown(Token const& name) const;

  Scope const& scope_;
  std::vector<std::string> counters_;
};

}  // namespace ekeland::formula
