#include "io/deck/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "ekeland/core/error.hpp"
#include "io/deck/names.hpp"
#include "io/deck/strings.hpp"
#include "io/deck/table_file.hpp"

namespace ekeland::deck {
namespace {

using Teuchos::ParameterEntry;
using Teuchos::ParameterList;

ParameterList& sublist_at(ParameterList& root, std::string const& path) {
  return path.empty() ? root : sublist_at(root, parent_path(path)).sublist(last_name(path));
}

// Null if there is none.
ParameterEntry const* entry_at(ParameterList const& root, std::string const& path) {
  auto const slash = path.find('/');
  ParameterEntry const* const entry = root.getEntryPtr(path.substr(0, slash));
  if (entry == nullptr || slash == std::string::npos) return entry;
  return entry_at(Teuchos::getValue<ParameterList>(*entry), path.substr(slash + 1));
}

void set_entry(ParameterList& root, std::string const& path, ParameterEntry const& entry) {
  sublist_at(root, parent_path(path)).setEntry(last_name(path), entry);
}

ParameterEntry text_entry(Node const& value) {
  if (value.kind == Node::Kind::scalar) return ParameterEntry(value.text);
  Teuchos::Array<std::string> items;
  for (Node const& item : value.children) items.push_back(item.text);
  return ParameterEntry(items);
}

Node text_node(ParameterEntry const& entry) {
  Node node;
  node.kind = Node::Kind::list;
  for (auto const& text : texts_of(entry)) {
    node.children.emplace_back().kind = Node::Kind::scalar;
    node.children.back().text = text;
  }
  return entry.isType<std::string>() ? node.children.front() : node;
}

bool is_text(Node const& node) { return node.kind == Node::Kind::scalar && !node.text.empty(); }

// Of a list of lists, which must be equally long. Any other list stays as it is.
Node flattened(Node const& list) {
  auto const is_row = [&](Node const& item) {
    return item.kind == Node::Kind::list &&
           item.children.size() == list.children.front().children.size();
  };
  if (!std::all_of(list.children.begin(), list.children.end(), is_row)) return list;
  Node flat = list;
  flat.children.clear();
  for (Node const& row : list.children)
    flat.children.insert(flat.children.end(), row.children.begin(), row.children.end());
  return flat;
}

Node in_rows(Node const& list, int length) {
  Node rows = list;
  rows.children.clear();
  for (auto item = list.children.begin(); item != list.children.end(); item += length) {
    rows.children.emplace_back().kind = Node::Kind::list;
    rows.children.back().children.assign(item, item + length);
  }
  return rows;
}

bool may_have_decimal_comma(Node const& list, Key const& key) {
  if (list.decimal.empty() || key.rule.count == Rule::Count::one) return false;
  if (key.rule.type == Rule::Type::text) return true;
  if (key.rule.type == Rule::Type::integer || key.rule.type == Rule::Type::axis ||
      key.rule.count == Rule::Count::points)
    return false;
  if (list.has_spaced_comma) return true;
  // The dimension, or the indices in use, show whether such a list has the length intended.
  if (key.rule.count == Rule::Count::per_dimension || last_name(key.path) == any_constant) {
    return false;
  }
  // [0,5], [0,5,1] and [0,25,0,5] are doubtful; [0,1,2,3] is not.
  auto const& items = list.children;
  auto const does_not_rise = [](Node const& a, Node const& b) {
    return plain_number(a.text) >= plain_number(b.text);
  };
  return items.size() == 2 ||
         std::adjacent_find(items.begin(), items.end(), does_not_rise) != items.end();
}

// Puts the name that an instance has for its placeholder into another pattern.
std::string in_instance(std::string const& pattern, std::string const& instance) {
  auto names = split(pattern, '/');
  auto const given = split(instance, '/');
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_placeholder(names[i])) names[i] = given.at(i);
  }
  return joined(names, "/");
}

}  // namespace

Parameters::Parameters(Node const& root, Source source) : source_(std::move(source)) {
  add_sublist(root, "", "");
}

void Parameters::add_sublist(Node const& sublist, std::string const& path,
                             std::string const& pattern) {
  places_[path] = {sublist.line, sublist.argument};
  if (sublist.kind != Node::Kind::sublist && sublist.kind != Node::Kind::empty) {
    source_.fail(sublist, path,
                 "this must be a sublist; write Key: value for keys among " +
                     joined(names_under(pattern), ", "));
  }
  sublist_at(texts_, path);
  for (Node const& node : sublist.children) {
    auto const inner = child_pattern(pattern, node.name);
    if (names_under(inner).empty()) {
      add_value(node, child_path(path, node.name), inner);
    } else {
      add_sublist(node, child_path(path, node.name), inner);
    }
  }
}

void Parameters::add_value(Node const& given, std::string const& path, std::string const& pattern) {
  Key const& key = key_at(pattern);
  bool const has_points = key.rule.count == Rule::Count::points;
  Node const value = has_points ? flattened(given) : given;
  if (has_points && !given.children.empty() && given.children.front().kind == Node::Kind::list)
    point_lengths_[path] = static_cast<int>(given.children.front().children.size());
  auto const refuse = [&](std::string const& cause) {
    source_.fail(value, path, fmt::format("{}; give {}", cause, key.rule.description()));
  };
  if (value.kind == Node::Kind::sublist) refuse("this is a sublist");
  if (value.kind != Node::Kind::list && !is_text(value)) refuse("the value is empty");
  if (!std::all_of(value.children.begin(), value.children.end(), is_text)) {
    refuse(has_points ? "the points differ in length, or one is empty"
                      : "an item of the list is empty, or is a list itself");
  }
  if (value.kind == Node::Kind::list && may_have_decimal_comma(value, key)) {
    source_.fail(value, path,
                 fmt::format("'{}' may have a decimal comma; write a decimal point, or a space "
                             "after each comma between two items",
                             abridged(value.decimal)));
  }
  places_[path] = {value.line, value.argument};
  set_entry(texts_, path, text_entry(value));
}

Key const& Parameters::key_at(std::string const& pattern) const {
  auto const& paths = key_paths();
  return keys_.at(std::find(paths.begin(), paths.end(), pattern) - paths.begin());
}

std::vector<std::string> Parameters::names_in_sublist(std::string const& path) const {
  std::vector<std::string> names;
  if (auto const* const sublist = entry_at(texts_, path)) {
    for (auto const& item : Teuchos::getValue<ParameterList>(*sublist)) names.push_back(item.first);
  }
  return names;
}

std::vector<std::string> Parameters::instances(std::string const& pattern) const {
  auto const open = pattern.find('<');
  if (open == std::string::npos) return {pattern};
  auto paths = names_in_sublist(pattern.substr(0, open - 1));
  for (auto& path : paths) {
    path.insert(0, pattern, 0, open).append(pattern, pattern.find('>') + 1);
  }
  return paths;
}

// Formulas need the dimension and the constants, so these are read first.
void Parameters::read_scope() {
  Key const& key = key_at("Problem/Dimension");
  auto const* const given = entry_at(texts_, key.path);
  if (given == nullptr) throw InputError(key.path, "missing key; give " + key.rule.description());
  ParameterEntry dimension = *given;
  if (!names_in(joined(texts_of(dimension), " ")).empty()) {
    throw InputError(key.path, "this cannot use names; give " + key.rule.description());
  }
  formulas_ = Teuchos::rcp(new Formulas(1, ParameterList()));
  make_validator(key.rule, formulas_, key.path)->validateAndModify("", "", &dimension);
  int const d = Teuchos::getValue<int>(dimension);
  formulas_ = Teuchos::rcp(new Formulas(d, sublist_at(texts_, "Problem/Constants")));
  keys_ = make_keys(d);
  for (auto const& [path, length] : point_lengths_) {
    if (length != d)
      throw InputError(
          path, fmt::format("the points have {} coordinates but Dimension is {}; give that many",
                            length, d));
  }
  read_tables();
}

// The resolved deck holds the rows themselves, and so needs no other file.
void Parameters::read_tables() {
  std::size_t all_rows = 0;
  for (auto const& path : instances(child_path("Problem/Tables", any_table))) {
    auto const* const file = entry_at(texts_, path + "/File");
    auto const* const rows = entry_at(texts_, path + "/Rows");
    if ((file == nullptr) == (rows == nullptr) || (file != nullptr && !file->isType<std::string>()))
      throw InputError(path, "give either one File or the Rows of the table");
    std::shared_ptr<LookupTable const> table;
    try {
      table = file != nullptr
                  ? read_table(last_name(path), std::filesystem::path(source_.file).parent_path() /
                                                    texts_of(*file).front())
                  : parse_table(last_name(path), joined(texts_of(*rows), "\n"), "Rows");
    } catch (InputError const& error) {
      throw InputError(path + (file != nullptr ? "/File" : "/Rows"), error.what());
    }
    if ((all_rows += table->values().size()) > max_table_rows) {
      throw InputError(path, fmt::format("the tables have more than {} rows in all; thin them out",
                                         max_table_rows));
    }
    formulas_->add_table(table, path);
    tables_[path] = table;
  }
}

// A stray key of the problem is a mistake. One of the solver may be left from another method.
bool Parameters::applies(Key const& key, std::string const& path) {
  for (auto const& [pattern, values] : key.conditions) {
    auto const choice_path = in_instance(pattern, path);
    ParameterEntry entry = *entry_at(texts_, choice_path);
    make_validator(key_at(pattern).rule, formulas_, choice_path)->validateAndModify("", "", &entry);
    auto const& choice = Teuchos::getValue<std::string>(entry);
    if (std::find(values.begin(), values.end(), choice) != values.end()) continue;
    if (!is_given(path)) return false;
    auto const message =
        fmt::format("this has no effect when {0} is {1}; remove it, or set {0} to {2}",
                    last_name(pattern), choice, joined(values, " or "));
    if (path.rfind("Solver/", 0) != 0) throw InputError(path, message);
    warnings_.push_back(located(path, message));
    ignored_.insert(path);
    return false;
  }
  return true;
}

void Parameters::validate() {
  read_scope();
  sublist_at(texts_, "Problem/Boundary/All");
  if (names_in_sublist("Output/Slices").empty()) sublist_at(texts_, "Output/Slices/slice");

  // The valid list is made for this deck, since a user names some sublists and a choice decides
  // which of the other keys exist.
  ParameterList valid;
  for (Key const& key : keys_) {
    for (auto const& path : instances(key.path)) {
      if (applies(key, path) && !is_given(path)) {
        if (key.is_required) throw InputError(path, "missing key; give " + key.rule.description());
        if (key.default_text &&
            (key.replaced_by.empty() || !is_given(in_instance(key.replaced_by, path))))
          set_entry(texts_, path, text_entry(parse_yaml(*key.default_text)));
      }
      if (entry_at(texts_, path) == nullptr) continue;
      set_entry(valid, path,
                ParameterEntry(key.default_text.value_or(""), false, false, key.doc,
                               make_validator(key.rule, formulas_, path)));
      set_entry(values_, path, *entry_at(texts_, path));
    }
  }
  values_.validateParametersAndSetDefaults(valid);
  warn_of_unused_overrides();
}

// Any name is a valid constant, so a misspelt one in --set would pass unnoticed.
void Parameters::warn_of_unused_overrides() {
  std::set<std::string> used;
  for (auto const& place : places_) {
    auto const* const given = entry_at(texts_, place.first);
    if (given == nullptr || given->isList()) continue;
    for (auto const& name : names_in(joined(texts_of(*given), " "))) used.insert(name);
  }
  for (auto const& path : instances(child_path("Problem/Constants", any_constant))) {
    if (places_.at(path).argument < 0 || used.count(last_name(path)) > 0) continue;
    warnings_.push_back(located(path, "no formula uses this constant; check its spelling"));
  }
}

std::string Parameters::located(std::string const& path, std::string const& message) const {
  auto given = path;
  while (!is_given(given)) given = parent_path(given);
  auto const [line, argument] = places_.at(given);
  // A default is not the fault of the --set that happened to create its sublist.
  bool const is_default = given != path && argument >= 0;
  return fmt::format("{}: {}{}", source_.place(line, is_default ? -1 : argument),
                     path.empty() ? "" : path + ": ", message);
}

bool Parameters::has(std::string const& path) const {
  return entry_at(values_, path) != nullptr && ignored_.count(path) == 0;
}

ParameterEntry const& Parameters::entry(std::string const& path) const {
  auto const* const found = entry_at(values_, path);
  if (found == nullptr) throw std::logic_error("the deck has no value for " + path);
  return *found;
}

std::vector<double> Parameters::point(std::string const& path) const {
  auto coordinates = list<double>(path);
  coordinates.resize(dimension(), double{coordinates.front()});
  return coordinates;
}

std::vector<Expression> Parameters::formulas(std::string const& path) const {
  std::string pattern;
  for (auto const& name : split(path, '/')) pattern = child_pattern(pattern, name);
  std::vector<Expression> result;
  for (auto const& text : texts_of(entry(path))) {
    result.push_back(formulas_->expression(text, key_at(pattern).rule.variables));
  }
  return result;
}

void Parameters::record(std::string const& path, std::vector<std::string> const& items) {
  set_entry(texts_, path, ParameterEntry(Teuchos::Array<std::string>(items)));
}

// Formulas stay as they were written, so that they still follow a change of the constants.
std::string Parameters::resolved() const {
  Node root;
  for (Key const& key : keys_) {
    for (auto const& path : instances(key.path)) {
      auto const* text = entry_at(texts_, path);
      ParameterEntry rows;
      if (auto const table = tables_.find(parent_path(path)); table != tables_.end()) {
        rows = ParameterEntry(Teuchos::Array<std::string>(rows_of(*table->second)));
        text = last_name(path) == "Rows" ? &rows : nullptr;
      }
      if (text == nullptr || ignored_.count(path) > 0) continue;
      Node* node = &root;
      for (auto const& name : split(path, '/')) node = &node->child(name);
      *node = text_node(key.rule.type == Rule::Type::choice ? entry(path) : *text);
      if (key.rule.count == Rule::Count::points) *node = in_rows(*node, dimension());
      node->name = last_name(path);
      if (remarks_.count(path) > 0) node->comment = remarks_.at(path);
    }
  }
  return write_yaml(root);
}

}  // namespace ekeland::deck
