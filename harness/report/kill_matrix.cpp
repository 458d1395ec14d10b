#include "harness/report/kill_matrix.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/report/report_json.hpp"
#include "harness/report/text_report.hpp"
#include "properties/property.hpp"
#include "src/support/text.hpp"

namespace imp {

const Kill* MutantResult::first_kill() const {
  return kills.empty() ? nullptr : &*std::ranges::min_element(kills, {}, &Kill::cases);
}

const Kill* MutantResult::kill_by(std::string_view property) const {
  const auto found = std::ranges::find(kills, property, &Kill::property);
  return found == kills.end() ? nullptr : &*found;
}

std::vector<std::string> KillMatrix::tried() const {
  std::vector<std::string> ids;
  for (const Property& property : properties()) {
    if (std::ranges::any_of(faults, [&](const MutantResult& fault) {
          return std::ranges::count(fault.properties, property.id) > 0;
        }))
      ids.push_back(property.id);
  }
  return ids;
}

std::vector<std::string> KillMatrix::idle_properties() const {
  std::vector<std::string> ids = tried();
  std::erase_if(ids, [&](const std::string& id) {
    return std::ranges::any_of(
        faults, [&](const MutantResult& fault) { return fault.kill_by(id) != nullptr; });
  });
  return ids;
}

std::size_t KillMatrix::killed() const {
  return std::size_t(std::ranges::count_if(
      faults, [](const MutantResult& fault) { return !fault.kills.empty(); }));
}

std::string verdict_sentence(const KillMatrix& matrix) {
  const auto smallest = std::ranges::count_if(matrix.faults, [](const MutantResult& fault) {
    return fault.counterexample && fault.counterexample->size <= fault.smallest_known.value_or(0);
  });
  return fmt::format(
      "{}{} of {} killed, {} shrunk to the smallest known size, in {:.1f} s, seed {}.",
      matrix.complete ? "" : "Incomplete (interrupted). ", matrix.killed(),
      counted(matrix.faults.size(), "fault"), smallest, matrix.seconds, matrix.seed);
}

std::string matrix_text(const KillMatrix& matrix) {
  constexpr std::string_view kRow = "{:<39} {:<36} {:>6} {:>7} {:>6} {:>5} {:>5}\n";
  std::string text =
      fmt::format(kRow, "fault (* is deep)", "killed by", "others", "cases", "ms", "size", "known");
  for (const MutantResult& fault : matrix.faults) {
    const Kill* const kill = fault.first_kill();
    text += fmt::format(kRow, fault.id + (fault.depth.empty() ? "" : " *"),
                        kill != nullptr ? kill->property : "SURVIVED",
                        kill != nullptr ? fault.kills.size() - 1 : 0,
                        with_commas(kill != nullptr ? kill->cases : fault.cases),
                        fmt::format("{:.0f}", 1000 * fault.seconds),
                        fault.counterexample ? std::to_string(fault.counterexample->size) : "-",
                        fault.smallest_known ? std::to_string(*fault.smallest_known) : "-");
  }
  if (const std::vector<std::string> idle = matrix.idle_properties(); !idle.empty())
    text += "\nProperties that killed nothing:\n" + indented(joined(idle, "\n"), "  ");
  return text + "\n" + verdict_sentence(matrix) + "\n";
}

Json to_json(const KillMatrix& matrix) {
  Json object = {{"format", kReportFormat},     {"seed", matrix.seed},
                 {"complete", matrix.complete}, {"seconds", matrix.seconds},
                 {"faults", Json::array()},     {"idle_properties", matrix.idle_properties()}};
  for (const MutantResult& fault : matrix.faults) {
    const Kill* const first = fault.first_kill();
    Json kills = Json::object();
    for (const Kill& kill : fault.kills) kills[kill.property] = kill.cases;
    object["faults"].push_back(
        {{"id", fault.id},
         {"description", fault.description},
         {"deep", !fault.depth.empty()},
         {"needs", fault.depth.empty() ? Json() : Json(fault.depth)},
         {"killed", first != nullptr},
         {"killed_by", first != nullptr ? Json(first->property) : Json()},
         {"cases", first != nullptr ? first->cases : fault.cases},
         {"seconds", fault.seconds},
         {"size", fault.counterexample ? Json(fault.counterexample->size) : Json()},
         {"smallest_known", fault.smallest_known ? Json(*fault.smallest_known) : Json()},
         {"kills", kills},
         {"counterexample", fault.counterexample ? to_json(*fault.counterexample) : Json()}});
  }
  return object;
}

}  // namespace imp
