#include "src/core/variables.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <utility>

namespace imp {

struct Names::Table {
  std::vector<std::string> spelling;
  std::unordered_map<std::string, Var> variable;

  Var add(const std::string& name) {
    const auto [entry, is_new] = variable.try_emplace(name, Var(spelling.size()));
    if (is_new) spelling.push_back(name);
    return entry->second;
  }
};

Names Names::standard(std::size_t count) {
  Names names;
  names.count_ = count;
  return names;
}

Var Names::intern(std::string_view name) {
  if (const std::optional<Var> known = find(name)) return *known;
  if (table_.use_count() != 1) {
    auto own = std::make_shared<Table>();
    for (const Var x : all()) own->add((*this)[x]);
    table_ = std::move(own);
  }
  ++count_;
  return table_->add(std::string(name));
}

std::optional<Var> Names::find(std::string_view name) const {
  if (table_) {
    const auto entry = table_->variable.find(std::string(name));
    return entry == table_->variable.end() ? std::nullopt : std::optional(entry->second);
  }
  for (const Var x : all()) {
    if ((*this)[x] == name) return x;
  }
  return std::nullopt;
}

std::string Names::operator[](Var x) const {
  if (table_) return table_->spelling[index(x)];
  // Letters only, and no keyword of any language, so that every interpreter can read them.
  constexpr std::string_view kLetters = "xyzabcdeghijkmnpqrstuvw";
  std::string name(1, kLetters[index(x) % kLetters.size()]);
  name.append(index(x) / kLetters.size(), 'q');
  return name;
}

bool VarSet::subset_of(const VarSet& other) const {
  // Without a branch for each word, which matters once there are thousands of variables.
  std::uint64_t extra = first_ & ~other.first_;
  const std::size_t shared = std::min(rest_.size(), other.rest_.size());
  for (std::size_t i = 0; i < shared; ++i) extra |= rest_[i] & ~other.rest_[i];
  for (std::size_t i = shared; i < rest_.size(); ++i) extra |= rest_[i];
  return extra == 0;
}

std::vector<Var> VarSet::elements() const {
  std::vector<Var> result;
  for (std::size_t i = 0; i <= rest_.size(); ++i) {
    for (std::uint64_t bits = word(i); bits != 0; bits &= bits - 1) {
      result.push_back(Var((64 * i) + std::size_t(std::countr_zero(bits))));
    }
  }
  return result;
}

std::uint64_t& VarSet::word_for(Var x) {
  const std::size_t i = index(x) / 64;
  if (i == 0) return first_;
  if (rest_.size() < i) rest_.resize(i);
  return rest_[i - 1];
}

void VarSet::insert(Var x) { word_for(x) |= bit(x); }

void VarSet::erase(Var x) {
  if (contains(x)) word_for(x) &= ~bit(x);
}

VarSet& VarSet::operator|=(const VarSet& other) {
  first_ |= other.first_;
  rest_.resize(std::max(rest_.size(), other.rest_.size()));
  for (std::size_t i = 0; i < other.rest_.size(); ++i) rest_[i] |= other.rest_[i];
  return *this;
}

VarSet& VarSet::operator&=(const VarSet& other) {
  first_ &= other.first_;
  rest_.resize(std::min(rest_.size(), other.rest_.size()));
  for (std::size_t i = 0; i < rest_.size(); ++i) rest_[i] &= other.rest_[i];
  return *this;
}

}  // namespace imp
