#pragma once

#include <string>
#include <vector>

#include "ekeland/io/deck.hpp"
#include "ekeland/method/solution.hpp"

namespace ekeland {

// The solution at the probes of a deck, as CSV with a row for each time.
class ProbeTable {
 public:
  // The deck must outlive the table.
  explicit ProbeTable(Deck const& deck);

  // Adds the rows that the solution has reached.
  void extend(Solution const& solution);
  std::string const& text() const { return text_; }

 private:
  Deck const& deck_;
  std::vector<double> points_;
  std::string text_ = "time";
  int rows_ = 0;
};

}  // namespace ekeland
