#include "src/semantics/store.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace imp {

std::size_t Store::hash() const {
  std::size_t hash = 0;
  for (const Int& value : values_)
    hash = (hash ^ (hash >> 29U) ^ value.hash()) * 0x9E3779B97F4A7C15U;
  return hash;
}

bool agree(const VarSet& a, const Store& s, const Store& t) {
  return std::ranges::all_of(a.elements(), [&](Var x) { return s[x] == t[x]; });
}

std::vector<std::pair<std::string, Int>> bindings(const Store& store, const Names& names) {
  std::vector<std::pair<std::string, Int>> list;
  for (const Var x : Variables{std::min(store.size(), names.size())}) {
    if (store.has(x)) list.emplace_back(names[x], store[x]);
  }
  std::ranges::sort(list);
  return list;
}

std::string show(const Store& store, const Names& names) {
  std::string text;
  for (const auto& [name, value] : bindings(store, names)) {
    text.append(text.empty() ? "" : ", ").append(name).append(" = ").append(value.str());
  }
  return "{" + text + "}";
}

nlohmann::ordered_json to_json(const Store& store, const Names& names) {
  // Appended directly: inserting by key would search all the keys each time.
  nlohmann::ordered_json::object_t object;
  for (auto& [name, value] : bindings(store, names))
    object.emplace_back(std::move(name), value.str());
  return object;
}

}  // namespace imp
