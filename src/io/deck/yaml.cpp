#include <fmt/core.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "io/deck/file.hpp"
#include "io/deck/node.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

// Built from events, since YAML::Node hides duplicate keys and the cost of aliases.
class TreeBuilder final : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string const& text) : text_(text) {}
  Node take_root() { return std::move(root_); }
  YAML::Mark const& document_start() const { return document_start_; }

  void OnDocumentStart(YAML::Mark const& mark) override { document_start_ = mark; }
  void OnDocumentEnd() override {}
  void OnNull(YAML::Mark const& mark, YAML::anchor_t anchor) override {
    add(make(Node::Kind::empty, mark), anchor);
  }
  void OnScalar(YAML::Mark const& mark, std::string const& /*tag*/, YAML::anchor_t anchor,
                std::string const& value) override {
    Node node = make(Node::Kind::scalar, mark);
    // An escape can spell any character.
    node.text = squeezed(without_typography(value));
    charge(node);
    note_comma_before(mark, node);
    add(std::move(node), anchor);
  }
  void OnAlias(YAML::Mark const& mark, YAML::anchor_t anchor) override {
    line_ = mark.line + 1;
    auto const found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw SyntaxError(line_, "an alias refers to a list that contains it; write the value out");
    }
    charge_tree(found->second, open_.size());
    Node copy = found->second;
    copy.line = line_;
    add(std::move(copy), YAML::NullAnchor);
  }
  void OnSequenceStart(YAML::Mark const& mark, std::string const& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(make(Node::Kind::list, mark), anchor);
  }
  void OnMapStart(YAML::Mark const& mark, std::string const& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(make(Node::Kind::sublist, mark), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    // The last child of a sublist is a key that waits for its value.
    bool has_key = false;
  };

  Node make(Node::Kind kind, YAML::Mark const& mark) {
    Node node;
    node.kind = kind;
    node.line = line_ = mark.line + 1;
    if (kind != Node::Kind::scalar) charge(node);
    return node;
  }

  void charge(Node const& node) {
    bytes_ += node.name.size() + node.text.size();
    if (++nodes_ > max_nodes || bytes_ > max_deck_bytes) throw too_many_values(line_);
  }

  void charge_tree(Node const& node, std::size_t depth) {
    if (depth > max_nesting) throw nested_too_deeply(line_);
    charge(node);
    for (Node const& child : node.children) charge_tree(child, depth + 1);
  }

  void note_comma_before(YAML::Mark const& mark, Node const& item) {
    if (open_.empty() || open_.back().node.kind != Node::Kind::list) return;
    Node& list = open_.back().node;
    auto const at = static_cast<std::size_t>(mark.pos);
    if (list.children.empty() || at < 2 || at >= text_.size()) return;
    if (text_.compare(at - 2, 2, ", ") == 0) list.has_spaced_comma = true;
    if (!list.decimal.empty() || text_[at - 1] != ',') return;
    auto const& before = list.children.back().text;
    // The digits on either side of the comma must not belong to a number that is complete.
    bool const is_complete = (before + item.text).find('.') != std::string::npos ||
                             (plain_number(before) && !plain_number(before + ".0"));
    if (is_digit(text_[at - 2]) && is_digit(text_[at]) && !is_complete) {
      list.decimal = before + "," + item.text;
    }
  }

  void open(Node node, YAML::anchor_t anchor) {
    if (open_.size() >= max_nesting) throw nested_too_deeply(line_);
    open_.emplace_back().node = std::move(node);
    open_.back().anchor = anchor;
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    add(std::move(done.node), done.anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      charge_tree(node, open_.size());
      anchors_[anchor] = node;
    }
    if (open_.empty()) return set_root(std::move(node));
    Open& parent = open_.back();
    auto& siblings = parent.node.children;
    if (parent.has_key) {
      node.name = std::move(siblings.back().text);
      node.line = siblings.back().line;
      siblings.pop_back();
      parent.has_key = false;
    } else if (parent.node.kind == Node::Kind::sublist) {
      if (node.kind != Node::Kind::scalar) {
        throw SyntaxError(node.line, "a key is missing here; write Key: value");
      }
      parent.has_key = true;
    }
    siblings.push_back(std::move(node));
  }

  void set_root(Node node) {
    if (node.kind == Node::Kind::empty) return;
    if (root_.kind != Node::Kind::empty) {
      throw SyntaxError(document_start_.line + 1,
                        "a second YAML document begins here, and a deck is one; remove the --- or "
                        "the stray text, or split the file");
    }
    root_ = std::move(node);
  }

  std::string const& text_;
  Node root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t nodes_ = 0;
  std::size_t bytes_ = 0;
  int line_ = 1;
  YAML::Mark document_start_;
};

SyntaxError explained(YAML::Exception const& error, std::string const& text) {
  auto const lines = split(text.substr(0, text.find_last_not_of(" \n") + 1), '\n');
  int const line = std::clamp(error.mark.line + 1, 1, static_cast<int>(lines.size()));
  return {line, fmt::format("not valid YAML ({}) at or just before '{}'; check the indentation, "
                            "the colon after each key and that brackets are closed",
                            without_typography(error.msg), abridged(squeezed(lines[line - 1])))};
}

void emit(YAML::Emitter& out, Node const& node) {
  if (node.kind == Node::Kind::sublist) {
    out << YAML::BeginMap;
    for (Node const& child : node.children) emit(out << child.name, child);
    out << YAML::EndMap;
  } else if (node.kind == Node::Kind::list) {
    out << YAML::Flow << YAML::BeginSeq;
    for (Node const& item : node.children) emit(out, item);
    out << YAML::EndSeq;
  } else {
    out << node.text;
  }
  if (!node.comment.empty()) out << YAML::Comment(node.comment);
}

}  // namespace

Node parse_yaml(std::string const& text) {
  auto const repaired = repaired_yaml(text);
  std::istringstream stream(repaired);
  TreeBuilder builder(repaired);
  try {
    YAML::Parser parser(stream);
    // yaml-cpp answers a stray comma with empty documents for ever.
    constexpr int max_documents = 8;
    for (int count = 1; parser.HandleNextDocument(builder); ++count) {
      if (count == max_documents)
        throw YAML::ParserException(builder.document_start(), "stray text");
    }
  } catch (YAML::Exception const& error) {
    throw explained(error, text);
  }
  return builder.take_root();
}

std::string write_yaml(Node const& root) {
  YAML::Emitter out;
  emit(out, root);
  return std::string(out.c_str()) + "\n";
}

}  // namespace ekeland::deck
