#include "harness/report/report_json.hpp"

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/files.hpp"
#include "src/support/source.hpp"

namespace imp {
namespace {

Json fields_json(const Fields& fields) {
  Json object = Json::object();
  for (const auto& [key, value] : fields) object[key] = value;
  return object;
}

Fields fields_from(const Json& object) {
  Fields fields;
  for (const auto& [key, value] : object.items())
    fields.emplace_back(key, value.get<std::string>());
  return fields;
}

Json statistics_json(const Statistics& statistics) {
  Json object = {
      {"cases", statistics.cases}, {"nodes", statistics.nodes}, {"distributions", Json::object()}};
  for (const Distribution& distribution : statistics.distributions) {
    for (const auto& [label, cases] : distribution.bars)
      object["distributions"][distribution.name][label] = cases;
  }
  return object;
}

std::uint64_t count_at(const Json& object, const char* key) {
  const Json& value = object.at(key);
  if (!value.is_number_unsigned()) throw InputError(fmt::format("'{}' is not a count", key));
  return value.get<std::uint64_t>();
}

Statistics statistics_from(const Json& object) {
  Statistics statistics{count_at(object, "cases"), count_at(object, "nodes"), {}};
  for (const auto& [name, bars] : object.at("distributions").items()) {
    Distribution& distribution = statistics.distributions.emplace_back(Distribution{name, {}});
    for (const auto& [label, cases] : bars.items())
      distribution.bars.push_back({label, cases.get<std::uint64_t>()});
  }
  return statistics;
}

Counterexample counterexample_from(const Json& object) {
  Counterexample c;
  object.at("text").get_to(c.text);
  c.tree = dump(object.at("program"));
  c.store = fields_from(object.at("store"));
  c.size = count_at(object, "size");
  object.at("how").get_to(c.how);
  object.at("origin").get_to(c.origin);
  object.at("listing").get_to(c.listing);
  c.inputs = fields_from(object.at("inputs"));
  for (const Json& side : object.at("sides"))
    c.accounts.push_back({side.at("who").get<std::string>(), side.at("gave").get<std::string>(),
                          side.at("steps").get<std::vector<std::string>>(), side.value("text", ""),
                          side.value("start", "")});
  object.at("shrinking").get_to(c.shrinking);
  object.at("repeat").get_to(c.repeat);
  object.at("saved_case").get_to(c.saved_case);
  c.saved_as = object.value("saved_as", "");
  c.remark = object.value("remark", "");
  c.source = object.value("source", "");
  if (object.contains("count")) c.count = count_at(object, "count");
  c.constructs = object.value("constructs", std::vector<std::string>());
  return c;
}

Json ledger_json(const Ledger& ledger) {
  Json object = Json::object();
  for (const Entry entry : kEvery<Entry>) object[name(entry)] = ledger[entry];
  object["retried"] = ledger.retried;
  for (const Construct construct : kEvery<Construct>) {
    if (const auto [holds, withheld] = ledger.constructs[construct]; holds + withheld > 0)
      object["constructs"][name(construct)] = {{"holds", holds}, {"withheld", withheld}};
  }
  return object;
}

/// The first releases wrote only three sums, from which the entries follow.
Ledger ledger_from_sums(const Json& result) {
  const std::uint64_t cases = count_at(result, "cases");
  const std::uint64_t decided = count_at(result, "decided");
  const std::uint64_t over_budget = count_at(result, "over_budget");
  if (decided > cases || over_budget > cases - decided)
    throw InputError("the counts of a property's cases do not add up");
  Ledger ledger;
  ledger.entries[Entry::fails] = result.at("status") == "fail" && decided > 0 ? 1 : 0;
  ledger.entries[Entry::holds] = decided - ledger[Entry::fails];
  ledger.entries[Entry::budget] = over_budget;
  ledger.entries[Entry::premise] = cases - decided - over_budget;
  return ledger;
}

Ledger ledger_from(const Json& object) {
  Ledger ledger;
  for (const Entry entry : kEvery<Entry>)
    ledger.entries[entry] = count_at(object, std::string(name(entry)).c_str());
  ledger.retried = count_at(object, "retried");
  const Json constructs = object.value("constructs", Json::object());
  for (const auto& [construct, counts] : constructs.items())
    ledger.constructs[read_name<Construct>(construct)] = {count_at(counts, "holds"),
                                                          count_at(counts, "withheld")};
  return ledger;
}

Json result_json(const PropertyResult& result, std::size_t position) {
  const Ledger& ledger = result.ledger;
  Json object = {{"id", result.id},           {"status", name(result.status)},
                 {"cases", ledger.cases()},   {"decided", ledger.decided()},
                 {"runs", ledger.runs()},     {"over_budget", ledger.withheld()},
                 {"seconds", ledger.seconds}, {"statement", result.statement},
                 {"position", position},      {"ledger", ledger_json(ledger)}};
  const auto add = [&](const char* key, const auto& value) {
    if (value != std::decay_t<decltype(value)>()) object[key] = value;
  };
  add("citation", result.citation);
  add("verdict", result.verdict);
  add("reason", result.reason);
  add("impossibility", result.skip_reason);
  add("obstacle", result.inconclusive_reason);
  add("planned_cases", result.planned_cases);
  add("least_cases", result.least_cases);
  add("required", result.required.names());
  add("premise", ledger.premise);
  for (const Unexplained& u : result.unexplained) {
    object["unexplained"].push_back({{"what", u.what},
                                     {"source", u.source},
                                     {"extension", u.extension},
                                     {"kept_as", u.kept_as}});
  }
  for (const Counterexample& c : result.counterexamples) {
    if (object.contains("counterexample")) {
      object["other_counterexamples"].push_back(to_json(c));
    } else {
      object["counterexample"] = to_json(c);
    }
  }
  return object;
}

PropertyResult result_from(const Json& object) {
  PropertyResult result;
  object.at("id").get_to(result.id);
  object.at("statement").get_to(result.statement);
  result.citation = object.value("citation", "");
  result.verdict = object.value("verdict", "");
  result.skip_reason = object.value("impossibility", "");
  result.inconclusive_reason = object.value("obstacle", "");
  if (object.contains("planned_cases")) result.planned_cases = count_at(object, "planned_cases");
  if (object.contains("least_cases")) result.least_cases = count_at(object, "least_cases");
  for (const std::string& construct : object.value("required", std::vector<std::string>()))
    result.required.add(read_name<Construct>(construct));
  result.ledger =
      object.contains("ledger") ? ledger_from(object["ledger"]) : ledger_from_sums(object);
  if (result.ledger.cases() != count_at(object, "cases"))
    throw InputError("the ledger of " + result.id + " does not add up to its cases");
  if (object.contains("runs"))
    result.ledger.further_runs =
        std::max(count_at(object, "runs"), result.ledger.decided()) - result.ledger.decided();
  object.at("seconds").get_to(result.ledger.seconds);
  result.ledger.premise = object.value("premise", "");
  for (const Json& u : object.value("unexplained", Json::array()))
    result.unexplained.push_back(
        {u.at("what").get<std::string>(), u.at("source").get<std::string>(),
         u.at("extension").get<std::string>(), u.at("kept_as").get<std::string>()});
  if (object.at("status") == "fail")
    result.counterexamples.push_back(counterexample_from(object.at("counterexample")));
  for (const Json& other : object.value("other_counterexamples", Json::array()))
    result.counterexamples.push_back(counterexample_from(other));
  return result;
}

Report report_from(const Json& object) {
  if (!object.is_object() || !object.contains("format") || !object.contains("properties"))
    throw InputError("this is not the output of impcheck check --json");
  if (object["format"] != kReportFormat)
    throw InputError(fmt::format("it has format {}, and this version of impcheck reads format {}",
                                 excerpt(object["format"]), kReportFormat));
  Report report;
  object.at("version").get_to(report.version);
  report.commit = object.value("commit", "");
  object.at("command").get_to(report.command);
  object.at("digest").get_to(report.digest);
  report.seed = count_at(object, "seed");
  report.shard = {count_at(object.at("shard"), "index"), count_at(object.at("shard"), "count")};
  report.programs = object.at("programs") == "fixed" ? Programs::fixed : Programs::generated;
  object.at("patterns").get_to(report.patterns);
  object.at("complete").get_to(report.complete);
  object.at("seconds").get_to(report.seconds);
  object.at("notes").get_to(report.notes);
  if (object.contains("tested")) report.tested = object["tested"].get<std::vector<std::string>>();
  for (const auto& [construct, reason] :
       fields_from(object.value("left_out_because", Json::object())))
    report.left_out.push_back({construct, reason});
  for (const Json& w : object.value("workarounds", Json::array()))
    report.workarounds.push_back(
        {w.at("what").get<std::string>(), w.at("source").get<std::string>()});
  report.results.resize(object["properties"].size() + object.at("skipped").size());
  for (const char* list : {"properties", "skipped"}) {
    for (const Json& result : object[list]) {
      const std::uint64_t position = count_at(result, "position");
      if (position >= report.results.size() || !report.results[position].id.empty())
        throw InputError("a property is missing or repeated");
      report.results[position] = result_from(result);
    }
  }
  report.statistics = statistics_from(object.at("stats"));
  report.settle();
  return report;
}

}  // namespace

Json to_json(const Counterexample& c) {
  Json object = {{"text", c.text},
                 {"program", Json::parse(c.tree)},
                 {"store", fields_json(c.store)},
                 {"size", c.size},
                 {"how", c.how},
                 {"origin", c.origin},
                 {"listing", c.listing},
                 {"inputs", fields_json(c.inputs)},
                 {"sides", Json::array()},
                 {"shrinking", c.shrinking},
                 {"repeat", c.repeat},
                 {"saved_case", c.saved_case}};
  for (const Account& account : c.accounts) {
    Json side = {{"who", account.who}, {"gave", account.gave}, {"steps", account.steps}};
    if (!account.text.empty()) side["text"] = account.text;
    if (!account.start.empty()) side["start"] = account.start;
    object["sides"].push_back(std::move(side));
  }
  object["count"] = c.count;
  object["constructs"] = c.constructs;
  if (!c.source.empty() || c.is_text()) object["source"] = c.source;
  if (!c.saved_as.empty()) object["saved_as"] = c.saved_as;
  if (!c.remark.empty()) object["remark"] = c.remark;
  return object;
}

Json to_json(const Report& report) {
  Json object = {{"format", kReportFormat},
                 {"version", report.version},
                 {"commit", report.commit},
                 {"status", name(report.status())},
                 {"complete", report.complete},
                 {"seed", report.seed},
                 {"command", report.command},
                 {"digest", report.digest},
                 {"shard", {{"index", report.shard.index}, {"count", report.shard.count}}},
                 {"programs", report.programs == Programs::fixed ? "fixed" : "generated"},
                 {"patterns", report.patterns},
                 {"seconds", report.seconds},
                 {"notes", report.notes},
                 {"left_out", Json::array()},
                 {"workarounds", Json::array()},
                 {"properties", Json::array()},
                 {"skipped", Json::array()},
                 {"stats", statistics_json(report.statistics)}};
  if (report.tested) object["tested"] = *report.tested;
  for (const auto& [construct, reason] : report.left_out) {
    object["left_out"].push_back(construct);
    object["left_out_because"][construct] = reason;
  }
  for (const auto& [what, source] : report.workarounds)
    object["workarounds"].push_back({{"what", what}, {"source", source}});
  for (std::size_t i = 0; i < report.results.size(); ++i) {
    const PropertyResult& result = report.results[i];
    object[result.status == Status::skipped ? "skipped" : "properties"].push_back(
        result_json(result, i));
  }
  return object;
}

Report read_report(const std::string& path) {
  const std::string bytes = read_bytes(path);
  try {
    return report_from(parse_json(bytes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path, error.what()));
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: the report is damaged: {}", path, error.what()));
  }
}

}  // namespace imp
