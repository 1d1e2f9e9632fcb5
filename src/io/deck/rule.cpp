#include "io/deck/rule.hpp"

#include <fmt/core.h>

#include <Teuchos_Array.hpp>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <ostream>
#include <utility>

#include "ekeland/core/error.hpp"
#include "io/deck/constants.hpp"
#include "io/deck/strings.hpp"

namespace ekeland::deck {
namespace {

using Type = Rule::Type;
using Count = Rule::Count;

std::string describe(Range const& range) {
  bool const has_low = std::isfinite(range.low);
  bool const has_high = std::isfinite(range.high);
  if (has_low && has_high && range.includes_low && range.includes_high) {
    return fmt::format(" from {} to {}", range.low, range.high);
  }
  std::string text;
  if (has_low)
    text += fmt::format(" {} {}", range.includes_low ? "of at least" : "above", range.low);
  if (has_low && has_high) text += " and";
  if (has_high)
    text += fmt::format(" {} {}", range.includes_high ? "at most" : "below", range.high);
  return text;
}

std::string describe_one(Rule const& rule) {
  switch (rule.type) {
    case Type::real:
      return "a number" + describe(rule.range);
    case Type::integer:
      return "a whole number" + describe(rule.range);
    case Type::seed:
      return "a whole number from 0 to 2^64 - 1";
    case Type::choice:
      return "one of " + joined(rule.choices, ", ");
    case Type::text:
      return "a text";
    case Type::axis:
      return "an axis from 1 to d (also as x1, x2, ... or x, y, z)";
    case Type::count_or_times:
      return "a whole number" + describe(rule.range) + ", or a list of times";
    case Type::formula:
      break;
  }
  if (rule.variables == Rule::Variables::u) return "a formula in u";
  if (rule.variables == Rule::Variables::all) return "a formula in t, x and u";
  return rule.variables == Rule::Variables::x ? "a formula in x" : "a formula in t and x";
}

bool contains(Range const& range, double value) {
  return (range.includes_low ? value >= range.low : value > range.low) &&
         (range.includes_high ? value <= range.high : value < range.high);
}

class Validator final : public Teuchos::ParameterEntryValidator {
 public:
  Validator(Rule rule, Teuchos::RCP<Formulas> const& formulas, std::string key)
      : rule_(std::move(rule)), formulas_(formulas), key_(std::move(key)) {}

  // NOLINTNEXTLINE(readability-const-return-type): Teuchos declares it so.
  std::string const getXMLTypeName() const override { return "EkelandValidator"; }
  void printDoc(std::string const& doc, std::ostream& out) const override {
    out << doc << " Takes " << rule_.description() << ".\n";
  }
  ValidStringsList validStringValues() const override {
    if (rule_.choices.empty()) return Teuchos::null;
    return Teuchos::rcp(new Teuchos::Array<std::string>(rule_.choices));
  }
  void validate(Teuchos::ParameterEntry const& entry, std::string const& /*name*/,
                std::string const& /*sublist*/) const override {
    if (is_text(entry)) converted(entry);
  }
  void validateAndModify(std::string const& /*name*/, std::string const& /*sublist*/,
                         Teuchos::ParameterEntry* entry) const override {
    if (is_text(*entry)) entry->setAnyValue(converted(*entry), entry->isDefault());
  }

 private:
  static bool is_text(Teuchos::ParameterEntry const& entry) {
    return entry.isType<std::string>() || entry.isType<Teuchos::Array<std::string>>();
  }

  [[noreturn]] void refuse(std::string const& cause) const {
    throw InputError(key_, fmt::format("{}; give {}", cause, rule_.description()));
  }

  Teuchos::any converted(Teuchos::ParameterEntry const& entry) const {
    switch (rule_.type) {
      case Type::real:
        return convert_each(entry, &Validator::to_real);
      case Type::integer:
        return convert_each(entry, &Validator::to_integer);
      case Type::seed:
        return convert_each(entry, &Validator::to_seed);
      case Type::choice:
        return convert_each(entry, &Validator::to_choice);
      case Type::formula:
        return convert_each(entry, &Validator::to_formula);
      case Type::text:
        return convert_each(entry, &Validator::to_text);
      case Type::axis:
        return convert_each(entry, &Validator::to_axis);
      case Type::count_or_times:
        break;
    }
    if (entry.isType<std::string>()) return convert_each(entry, &Validator::to_integer);
    return convert_each(entry, &Validator::to_number);
  }

  template <class T>
  Teuchos::any convert_each(Teuchos::ParameterEntry const& entry,
                            T (Validator::*convert)(std::string const&) const) const {
    bool const is_list = !entry.isType<std::string>();
    auto const texts = texts_of(entry);
    if (!is_list && rule_.count == Count::points) refuse("this is no list");
    if (is_list) check_length(static_cast<int>(texts.size()));
    Teuchos::Array<T> values;
    for (auto const& text : texts) values.push_back((this->*convert)(text));
    if (is_list || rule_.count == Count::list || rule_.count == Count::per_dimension) {
      return Teuchos::any(values);
    }
    return Teuchos::any(values.front());
  }

  void check_length(int length) const {
    if (rule_.count == Count::one) refuse("this is a list");
    if (rule_.count == Count::one_or_list && length == 0) refuse("the list is empty");
    if (rule_.count == Count::points && (length == 0 || length % formulas_->dimension() != 0))
      refuse(fmt::format("the list has {} numbers but Dimension is {}", length,
                         formulas_->dimension()));
    if (rule_.count == Count::per_dimension && length != formulas_->dimension()) {
      refuse(fmt::format("the list has length {} but Dimension is {}", length,
                         formulas_->dimension()));
    }
  }

  double to_number(std::string const& text) const { return formulas_->number(text, key_); }

  double to_real(std::string const& text) const {
    double const value = to_number(text);
    if (!contains(rule_.range, value)) refuse(fmt::format("{} is out of range", value));
    return value;
  }

  int to_integer(std::string const& text) const {
    double const value = to_number(text);
    // Allows for the rounding in 0.3/0.1.
    double const whole = std::round(value);
    if (std::abs(value - whole) > 1e-14 * std::abs(value)) {
      refuse(fmt::format("{} is not a whole number", value));
    }
    if (!contains(rule_.range, whole)) refuse(fmt::format("{} is out of range", whole));
    return static_cast<int>(whole);
  }

  std::uint64_t to_seed(std::string const& text) const {
    std::uint64_t seed = 0;
    if (is_digits(text) &&
        std::from_chars(text.data(), text.data() + text.size(), seed).ec == std::errc()) {
      return seed;
    }
    double const value = to_number(text);
    if (value < 0 || value >= 0x1p64 || value != std::floor(value)) {
      refuse(fmt::format("{} is not a seed", abridged(text)));
    }
    return static_cast<std::uint64_t>(value);
  }

  std::string to_choice(std::string const& text) const {
    for (auto const& choice : rule_.choices) {
      if (folded(choice) == folded(text)) return choice;
    }
    auto const nearest = suggestion(text, rule_.choices);
    refuse(fmt::format("'{}' is unknown{}", abridged(text),
                       nearest ? " (did you mean " + *nearest + "?)" : ""));
  }

  std::string to_formula(std::string const& text) const {
    formulas_->check(text, rule_.variables, key_);
    return text;
  }

  std::string to_text(std::string const& text) const { return text; }

  int to_axis(std::string const& text) const {
    auto const axis = axis_named(text);
    double const number = axis ? *axis : to_number(text);
    if (number < 1 || number > formulas_->dimension() || number != std::floor(number)) {
      refuse(fmt::format("there is no axis {} when Dimension is {}", abridged(text),
                         formulas_->dimension()));
    }
    return static_cast<int>(number) - 1;
  }

  Rule rule_;
  Teuchos::RCP<Formulas> formulas_;
  std::string key_;
};

}  // namespace

std::string Rule::description() const {
  if (count == Count::points) return "a list of points, as in [[0, 1], [2, 1]]";
  auto one = describe_one(*this);
  if (count == Count::one || type == Type::count_or_times) return one;
  return one + (count == Count::per_dimension ? ", or a list of d of them" : ", or a list of them");
}

std::vector<std::string> texts_of(Teuchos::ParameterEntry const& entry) {
  if (entry.isType<std::string>()) return {Teuchos::getValue<std::string>(entry)};
  return Teuchos::getValue<Teuchos::Array<std::string>>(entry).toVector();
}

Teuchos::RCP<Teuchos::ParameterEntryValidator const> make_validator(
    Rule const& rule, Teuchos::RCP<Formulas> const& formulas, std::string const& key) {
  return Teuchos::rcp(new Validator(rule, formulas, key));
}

}  // namespace ekeland::deck
