#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>
#include <string_view>

#include "io/deck/file.hpp"
#include "io/deck/node.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

// A reference such as &#x2212; can spell any character.
std::string attribute_text(pugi::xml_node const& element, char const* name) {
  return squeezed(without_typography(element.attribute(name).value()));
}

// Teuchos' own reader turns the int 1e5 into 1 and garbage into 0. Here every value stays text
// for the validators, whatever type it declares.
class XmlReader {
 public:
  explicit XmlReader(std::string const& text) {
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '\n') line_ends_.push_back(static_cast<std::ptrdiff_t>(i));
    }
  }

  int line_at(std::ptrdiff_t offset) const {
    auto const end = std::lower_bound(line_ends_.begin(), line_ends_.end(), offset);
    return 1 + static_cast<int>(end - line_ends_.begin());
  }

  void read_children(pugi::xml_node const& parent, Node& sublist, int depth) {
    if (depth > max_nesting) throw nested_too_deeply(sublist.line);
    sublist.kind = Node::Kind::sublist;
    for (auto const& element : parent.children()) {
      if (element.type() == pugi::node_doctype) {
        refuse_entities(element);
        continue;
      }
      // Teuchos writes this beside the parameters.
      if (std::string_view(element.name()) == "Validators") continue;
      sublist.children.push_back(read_element(element, depth));
    }
  }

 private:
  // pugixml expands none, and would leave "&name;" in the values.
  void refuse_entities(pugi::xml_node const& doctype) const {
    if (std::string_view(doctype.value()).find("<!ENTITY") == std::string_view::npos) return;
    throw SyntaxError(line_at(doctype.offset_debug()),
                      "a deck cannot declare XML entities; name values under Constants instead");
  }

  Node read_element(pugi::xml_node const& element, int depth) {
    Node node;
    node.line = line_at(element.offset_debug());
    auto const tag = folded(element.name());
    if (tag == "parameter" && element.first_child().empty()) {
      read_value(element, node);
    } else if (tag == "parameterlist") {
      read_children(element, node, depth + 1);
    } else {
      throw SyntaxError(node.line,
                        "this is not Teuchos XML; write <ParameterList name=\"...\"> or "
                        "<Parameter name=\"...\" type=\"...\" value=\"...\"/>");
    }
    check_attributes(element, node.line);
    node.name = attribute_text(element, "name");
    nodes_ += 1 + (node.kind == Node::Kind::list ? node.children.size() : 0);
    if (nodes_ > max_nodes) throw too_many_values(node.line);
    return node;
  }

  static void read_value(pugi::xml_node const& element, Node& node) {
    auto const value = attribute_text(element, "value");
    node.kind = Node::Kind::scalar;
    node.text = value;
    if (value.size() < 2 || value.front() != '{' || value.back() != '}') return;
    int const line = node.line;
    try {
      node = parse_yaml("[" + value.substr(1, value.size() - 2) + "]");
    } catch (SyntaxError const&) {
      throw SyntaxError(line, fmt::format("cannot read the array '{}'; write it as {{1, 2, 3}}",
                                          abridged(value)));
    }
    node.line = line;
  }

  static void check_attributes(pugi::xml_node const& element, int line) {
    std::set<std::string> unused{"name",      "type",      "value",  "id",
                                 "docString", "isDefault", "isUsed", "validatorId"};
    for (auto const& attribute : element.attributes()) {
      if (unused.erase(attribute.name()) == 0) {
        throw SyntaxError(line, fmt::format("the attribute '{}' is unknown or repeated; write "
                                            "name, type and value once each",
                                            abridged(attribute.name())));
      }
    }
  }

  std::vector<std::ptrdiff_t> line_ends_;
  std::size_t nodes_ = 0;
};

}  // namespace

Node parse_xml(std::string const& text) {
  XmlReader reader(text);
  pugi::xml_document document;
  // As a fragment, text outside the root is kept and so refused.
  constexpr auto options = pugi::parse_default | pugi::parse_fragment | pugi::parse_doctype;
  auto const result = document.load_buffer(text.data(), text.size(), options, pugi::encoding_utf8);
  if (!result) {
    throw SyntaxError(
        reader.line_at(result.offset),
        fmt::format("not valid XML ({}); check the tags and the quotes", result.description()));
  }
  Node root;
  reader.read_children(document, root, 0);
  return root;
}

}  // namespace ekeland::deck
