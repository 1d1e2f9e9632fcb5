#pragma once

#include <vector>

#include "outline.hpp"
#include "witness.hpp"

namespace ekeland::surveying {

// A point at which a part lies well beyond its usual values.
struct Lead {
  Hunt hunt;
  Point witness;
};

// Adds one for each sign that has such a point.
void add_leads(Field const& field, Part const& part, std::vector<Lead>& leads);

// What a part does to the whole datum, by departing from its median. This removes the background.
class Effect {
 public:
  Effect(Field const& field, Part const& part)
      : field_(field), part_(part), without_(field.without(part)) {}

  double operator()(Point const& point) const;
  Formula const& background() const { return without_; }

  // The part's own variables are settled, but the rest of the datum may hide it for most values
  // of the others: tries those of samples and of other leads.
  Point strongest_start(Point const& witness, std::vector<Lead> const& leads) const;
  // Rules out parts that cancel, as the two exponentials of exp(s)/(1 + exp(s)) do.
  bool shows_in_datum(Outline const& spot) const;

 private:
  Field const& field_;
  Part const& part_;
  Formula without_;
};

}  // namespace ekeland::surveying
