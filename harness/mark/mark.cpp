#include "harness/mark/mark.hpp"

#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

namespace imp {

double Mark::score() const {
  if (standing == Standing::pass) return 1;
  std::uint64_t earned = 0;
  std::uint64_t all = 0;
  for (const TopicMark& topic : topics) {
    all += topic.weight;
    earned += topic.is_earned ? topic.weight : 0;
  }
  return all == 0 ? 0 : double(std::min<std::uint64_t>(990, 1000 * earned / all)) / 1000;
}

Json to_json(const Mark& mark) {
  Json object = {{"name", mark.name},       {"status", name(mark.standing)},
                 {"score", mark.score()},   {"remark", mark.remark},
                 {"seconds", mark.seconds}, {"topics", Json::array()}};
  for (const auto& [topic, weight, is_earned, mistake] : mark.topics) {
    Json entry = {{"name", name(topic)}, {"weight", weight}, {"earned", is_earned}};
    if (mistake)
      entry["fault"] = {{"program", mistake->program},
                        {"expected", mistake->expected},
                        {"actual", mistake->actual},
                        {"behaviour", mistake->behaviour}};
    object["topics"].push_back(std::move(entry));
  }
  return object;
}

Mark mark_from(const Json& object) {
  const auto text = [](const Json& from, const char* key) {
    return from.at(key).get<std::string>();
  };
  Mark mark{text(object, "name"),
            read_name<Standing>(text(object, "status")),
            text(object, "remark"),
            {},
            object.at("seconds").get<double>()};
  for (const Json& entry : object.at("topics")) {
    TopicMark& topic = mark.topics.emplace_back(TopicMark{read_name<Topic>(text(entry, "name")),
                                                          entry.at("weight").get<std::uint64_t>(),
                                                          entry.at("earned").get<bool>()});
    if (!entry.contains("fault")) continue;
    const Json& fault = entry["fault"];
    topic.mistake = {text(fault, "program"), text(fault, "expected"), text(fault, "actual"),
                     text(fault, "behaviour")};
  }
  return mark;
}

}  // namespace imp
