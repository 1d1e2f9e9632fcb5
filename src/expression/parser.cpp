#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "lexer.hpp"
#include "names.hpp"
#include "syntax.hpp"

namespace ekeland::formula {
namespace {

using Kind = Node::Kind;

// Bounds the recursion here and in every walk of the tree.
constexpr int max_nesting = 100;

enum class Precedence { comparison, sum, product };

struct Operator {
  std::string_view symbol;
  Precedence precedence;
  Node::Link link;
};

constexpr Operator operators[] = {{"<", Precedence::comparison, {Opcode::less}},
                                  {"<=", Precedence::comparison, {Opcode::less_equal}},
                                  {">", Precedence::comparison, {Opcode::less, true}},
                                  {">=", Precedence::comparison, {Opcode::less_equal, true}},
                                  {"==", Precedence::comparison, {Opcode::equal}},
                                  {"!=", Precedence::comparison, {Opcode::not_equal}},
                                  {"+", Precedence::sum, {Opcode::add}},
                                  {"-", Precedence::sum, {Opcode::subtract}},
                                  {"*", Precedence::product, {Opcode::multiply}},
                                  {"/", Precedence::product, {Opcode::divide}}};

Node start_chain(Node first) {
  Node chain = make_node(Kind::chain, first.column);
  chain.children.push_back(std::move(first));
  return chain;
}

void extend(Node& chain, Node::Link link, Node operand) {
  operand.link = link;
  chain.children.push_back(std::move(operand));
}

Node join(Node left, Opcode opcode, Node right) {
  Node chain = start_chain(std::move(left));
  extend(chain, {opcode}, std::move(right));
  return chain;
}

// Recursive descent. A run of operators of equal precedence is one node, so that a long sum does
// not make a deep tree.
class Parser {
 public:
  Parser(std::string_view text, Scope const& scope) : tokens_(tokenize(text)), names_(scope) {}

  Node formula() {
    if (at_end()) refuse(1, "it is empty; write a number or a formula such as sin(pi*x)");
    Node root = expression();
    if (!at_end()) refuse_after_value();
    return root;
  }

 private:
  Token const& next() const { return tokens_[position_]; }
  bool at_end() const { return next().kind == Token::Kind::end; }
  bool accept(std::string_view symbol) {
    if (next().text != symbol) return false;
    ++position_;
    return true;
  }

  std::optional<Node::Link> accept(Precedence precedence) {
    for (auto const& candidate : operators) {
      if (candidate.precedence == precedence && accept(candidate.symbol)) return candidate.link;
    }
    return std::nullopt;
  }

  Node expression() { return chain(Precedence::comparison); }

  Node operand(Precedence precedence) {
    if (precedence == Precedence::product) return signed_power();
    return chain(precedence == Precedence::comparison ? Precedence::sum : Precedence::product);
  }

  Node chain(Precedence precedence) {
    Node result = start_chain(operand(precedence));
    while (auto const link = accept(precedence)) {
      if (precedence == Precedence::comparison && result.children.size() == 2) {
        refuse(tokens_[position_ - 1].column,
               "comparisons cannot be chained; write (0 < x)*(x < 1) for 0 < x < 1");
      }
      extend(result, *link, operand(precedence));
    }
    if (result.children.size() == 1) return std::move(result.children.front());
    return result;
  }

  // Every recursion passes through here.
  Node signed_power() {
    int const column = next().column;
    if (nesting_++ > max_nesting) {
      refuse(column, fmt::format("it is nested more than {} levels deep; write it more flatly",
                                 max_nesting));
    }
    bool negative = false;
    while (next().text == "-" || next().text == "+") {
      if (tokens_[position_++].text == "-") negative = !negative;
    }
    Node result = primary();
    if (accept("^")) result = join(std::move(result), Opcode::power, signed_power());
    if (negative) result = join(make_number(-1, column), Opcode::multiply, std::move(result));
    --nesting_;
    return result;
  }

  Node primary() {
    Token const& token = next();
    if (accept("(")) return enclosed(token);
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::name) {
      refuse(token.column,
             fmt::format("a value is missing {}; write a number, a name or ( there",
                         at_end() ? "at the end" : fmt::format("before '{}'", token.text)));
    }
    ++position_;
    if (token.kind == Token::Kind::number) return make_number(token.number, token.column);
    Token const& bracket = next();
    if (accept("(")) return call(token, bracket);
    if (accept("[")) return names_.element(token, enclosed(bracket));
    return names_.value(token);
  }

  Node enclosed(Token const& opening) {
    Node inside = expression();
    close(opening);
    return inside;
  }

  void close(Token const& opening) {
    std::string_view const closing = opening.text == "(" ? ")" : "]";
    if (accept(closing)) return;
    if (!at_end() && next().text != ")" && next().text != "]") refuse_after_value();
    refuse(
        opening.column,
        fmt::format("this '{}' is not closed; add '{}' {}", opening.text, closing,
                    at_end() ? "after its contents" : fmt::format("by column {}", next().column)));
  }

  Node table_call(LookupTable const& table, Token const& name, Token const& opening) {
    Node node = make_node(Kind::table, name.column);
    node.table = &table;
    if (next().text != ")") read_arguments(node);
    close(opening);
    if (node.children.size() == table.axes().size()) return node;
    refuse(name.column,
           fmt::format("the table {} has {} columns, and so takes {} argument{}, not {}", name.text,
                       table.axes().size() + 1, table.axes().size(),
                       table.axes().size() == 1 ? "" : "s", node.children.size()));
  }

  Node call(Token const& name, Token const& opening) {
    if (auto const* const table = names_.table(name)) return table_call(*table, name, opening);
    Function const& function = names_.function(name);
    Node node = make_node(function.kind, name.column, function.opcode);
    bool const is_loop = function.kind == Kind::loop;
    if (is_loop) read_counter(function);
    bool const has_digit_comma = next().text != ")" && read_arguments(node);
    if (is_loop) names_.leave_loop();
    close(opening);
    check_argument_count(function, node, has_digit_comma);
    if (function.kind == Kind::chain) node.children.back().link = {function.opcode};
    if (is_loop && node.children.size() == 1) {
      node.children.insert(node.children.begin(), make_number(names_.dimension(), name.column));
      node.children.insert(node.children.begin(), make_number(1, name.column));
    }
    return node;
  }

  // True if one of the commas may have been meant as a decimal comma.
  bool read_arguments(Node& call) {
    bool has_digit_comma = false;
    do {
      call.children.push_back(expression());
      has_digit_comma = has_digit_comma || at_digit_comma();
    } while (accept(","));
    return has_digit_comma;
  }

  void read_counter(Function const& loop) {
    if (next().kind != Token::Kind::name || tokens_[position_ + 1].text != ",") {
      refuse(next().column,
             fmt::format("{0} starts with the name of a counter; write {0}(i, x[i]) for i from 1 "
                         "to d, or {0}(n, 1, 5, x^n)",
                         loop.name));
    }
    names_.enter_loop(next());
    position_ += 2;
  }

  static void check_argument_count(Function const& function, Node const& call,
                                   bool has_digit_comma) {
    bool const is_loop = function.kind == Kind::loop;
    auto const given = static_cast<std::ptrdiff_t>(call.children.size()) + (is_loop ? 1 : 0);
    auto const wanted = 1 + std::count(function.arguments.begin(), function.arguments.end(), ',');
    if (given == wanted || (is_loop && given == 4)) return;
    std::string usage = fmt::format("{}({})", function.name, function.arguments);
    if (is_loop) usage += fmt::format(" or {}(n, first, last, ...)", function.name);
    refuse(call.column,
           fmt::format("{} has {} argument{} here; write {}{}", function.name, given,
                       given == 1 ? "" : "s", usage,
                       has_digit_comma && given > wanted ? ", and decimals with a point" : ""));
  }

  // After a value: is this a comma between two numbers, with no blank behind it?
  bool at_digit_comma() const {
    if (next().text != ",") return false;
    Token const& after = tokens_[position_ + 1];
    return tokens_[position_ - 1].kind == Token::Kind::number &&
           after.kind == Token::Kind::number && after.column == next().column + 1;
  }

  // A value is followed by something that neither continues nor ends it.
  [[noreturn]] void refuse_after_value() const {
    refuse(next().column, at_digit_comma() ? comma_advice() : advice_after_value());
  }

  std::string comma_advice() const {
    return fmt::format(
        "a number cannot hold a comma; write {0}.{1} if it is a decimal comma, and "
        "no separator for thousands",
        tokens_[position_ - 1].text, tokens_[position_ + 1].text);
  }

  std::string advice_after_value() const {
    Token const& before = tokens_[position_ - 1];
    std::string const& text = next().text;
    if (text == ",") return "a comma can only separate the arguments of a function; remove it";
    if (text == ")" || text == "]") {
      return fmt::format("this '{}' closes nothing; remove it or add its partner", text);
    }
    if (text == "[") return "only x and lists take an index; group with ( and )";
    if (text == "and" || text == "or") {
      return "multiply comparisons for 'and' and add them for 'or', as in (0 < x)*(x < 1)";
    }
    if (before.kind == Token::Kind::number && next().kind == Token::Kind::number) {
      return "two numbers follow each other; put an operator between them or remove the blank";
    }
    return fmt::format("an operator is missing before '{1}'; write {0}*{1} for a product",
                       before.text, text);
  }

  std::vector<Token> tokens_;
  Names names_;
  std::size_t position_ = 0;
  int nesting_ = 0;
};

}  // namespace

Node parse(std::string_view text, Scope const& scope) { return Parser(text, scope).formula(); }

}  // namespace ekeland::formula
