#include "summary.hpp"

#include "io/json.hpp"

namespace ekeland {
namespace {

constexpr int summary_format = 1;

Json output_json(OutputReport const& report) {
  auto const& errors = report.errors;
  Json json;
  json["time"] = report.time;
  json["functional"] = or_null(report.functional);
  json["error_bound"] = or_null(report.error_bound);
  json["mse"] = errors ? Json(errors->mse) : Json();
  json["max_error"] = errors ? Json(errors->max_error) : Json();
  json["relative_error"] = errors ? or_null(errors->relative_error) : Json();
  json["rms"] = report.rms;
  json["energy"] = or_null(report.energy);
  json["terms"] = Json::object();
  for (auto const& term : report.terms) json["terms"][term.name] = term.value;
  return json;
}

}  // namespace

std::string status_name(Status status) {
  return status == Status::done      ? "done"
         : status == Status::stopped ? "stopped"
                                     : "tolerance missed";
}

std::string summary_json(Summary const& summary) {
  Json json;
  json["format"] = summary_format;
  json["version"] = summary.platform.version;
  json["status"] = summary.status;
  json["message"] = or_null(summary.message);
  json["method"] = summary.method;
  json["backend"] = summary.platform.backend;
  json["threads"] = summary.platform.threads;
  json["ranks"] = summary.platform.ranks;
  json["wall_seconds"] = summary.wall_seconds;
  json["scale"] = or_null(summary.scale);
  json["notes"] = summary.notes;
  json["outputs"] = Json::array();
  for (auto const& report : summary.outputs) json["outputs"].push_back(output_json(report));
  // A message may quote a file name, which need not be UTF-8.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace ekeland
