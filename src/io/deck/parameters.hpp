#pragma once

#include <Teuchos_ParameterList.hpp>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/deck/constants.hpp"
#include "io/deck/keys.hpp"
#include "io/deck/node.hpp"

namespace ekeland::deck {

// The deck as a Teuchos::ParameterList, with the place where each key was given.
// Keys are addressed by path, such as "Solver/Primal/Width".
class Parameters {
 public:
  // The names of the deck must be resolved.
  Parameters(Node const& root, Source source);

  // Checks every value and fills in the defaults. Throws InputError with a key.
  void validate();

  bool is_given(std::string const& path) const { return places_.count(path) > 0; }
  // The names in a sublist, in the order of the deck.
  std::vector<std::string> names_in_sublist(std::string const& path) const;
  // "file:line: path: message", with the line of the nearest sublist for a key that is not given.
  std::string located(std::string const& path, std::string const& message) const;

  // The rest needs validate(). Rule::Type gives the types.
  bool has(std::string const& path) const;
  Teuchos::ParameterEntry const& entry(std::string const& path) const;
  template <class T>
  T const& get(std::string const& path) const {
    return Teuchos::getValue<T>(entry(path));
  }
  template <class T>
  std::vector<T> list(std::string const& path) const {
    return get<Teuchos::Array<T>>(path).toVector();
  }
  // The d coordinates, where one value may stand for all.
  std::vector<double> point(std::string const& path) const;
  std::vector<Expression> formulas(std::string const& path) const;
  Expression formula(std::string const& path) const { return formulas(path).front(); }

  int dimension() const { return formulas_->dimension(); }
  std::vector<Key> const& keys() const { return keys_; }
  std::vector<std::string> const& warnings() const { return warnings_; }

  // For the resolved deck: a default that depends on other keys, and a remark beside a value.
  void record(std::string const& path, std::vector<std::string> const& items);
  void remark(std::string const& path, std::string const& text) { remarks_[path] = text; }
  std::string resolved() const;

 private:
  struct Place {
    int line;
    int argument;
  };

  void add_sublist(Node const& sublist, std::string const& path, std::string const& pattern);
  void add_value(Node const& given, std::string const& path, std::string const& pattern);
  void read_scope();
  void read_tables();
  Key const& key_at(std::string const& pattern) const;
  std::vector<std::string> instances(std::string const& pattern) const;
  bool applies(Key const& key, std::string const& path);
  void warn_of_unused_overrides();

  Source source_;
  std::vector<Key> keys_ = make_keys(1);
  Teuchos::RCP<Formulas> formulas_;
  // The values as written, and as validated.
  Teuchos::ParameterList texts_;
  Teuchos::ParameterList values_;
  std::map<std::string, Place> places_;
  // Of the points in each list of points, as written.
  std::map<std::string, int> point_lengths_;
  // By the path of their sublists.
  std::map<std::string, std::shared_ptr<LookupTable const>> tables_;
  std::set<std::string> ignored_;
  std::map<std::string, std::string> remarks_;
  std::vector<std::string> warnings_;
};

}  // namespace ekeland::deck
